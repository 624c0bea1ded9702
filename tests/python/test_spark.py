"""Real Spark, with two executors in processes of their own, on the loopback address."""

import contextlib
import json
import os
import random
import re
import subprocess
import sys
from pathlib import Path

import pyarrow
import pyspark
import pytest
from hayrake import Matcher, Pattern, spark
from pyspark.sql import SparkSession
from pyspark.sql.types import StringType

EXECUTORS = 2
# Large enough that a task would show it if it carried the matcher along.
FILLER = {f"filler {number}": None for number in range(20_000)}
MATCHER = Matcher({"cat": "pet", "CATS": None, "苹果": "fruit", **FILLER}, ignore_case=True)


def make_rows():
    rng = random.Random(7)
    words = ["Cat", "cats", "dog", "苹果", "😀", " "]
    texts = ("".join(rng.choices(words, k=rng.randrange(8))) for _ in range(2000))
    return [(number, text if number % 17 else None) for number, text in enumerate(texts)]


ROWS = make_rows()


@pytest.fixture(scope="module")
def environment():
    home = Path(pyspark.__file__).parent
    scala = next(home.glob("jars/spark-core_*.jar")).name.split("_")[1].split("-")[0]
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SPARK_HOME", str(home))
        patch.setenv("SPARK_SCALA_VERSION", scala)
        patch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
        patch.setenv("SPARK_LOCAL_HOSTNAME", "127.0.0.1")
        patch.setenv("PYSPARK_PYTHON", sys.executable)
        patch.setenv("PATH", f"{home / 'bin'}:{os.environ['PATH']}")
        # The Java machines start for a few seconds of work, which no optimiser would repay.
        patch.setenv("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")
        yield


@pytest.fixture(scope="module")
def session(environment, tmp_path_factory):
    with contextlib.chdir(tmp_path_factory.mktemp("spark")):
        settings = {
            "spark.driver.host": "127.0.0.1",
            "spark.driver.bindAddress": "127.0.0.1",
            "spark.ui.enabled": "false",
            "spark.ui.showConsoleProgress": "false",
            "spark.master.rest.enabled": "false",
            "spark.sql.shuffle.partitions": "2",
            "spark.executor.memory": "512m",
            "spark.executor.extraJavaOptions": "-XX:+UseSerialGC",
            "spark.scheduler.minRegisteredResourcesRatio": "1",
            "spark.scheduler.maxRegisteredResourcesWaitingTime": "120s",
            "spark.sql.execution.arrow.maxRecordsPerBatch": "300",
        }
        builder = SparkSession.builder.master(f"local-cluster[{EXECUTORS},1,512]")
        with builder.config(map=settings).getOrCreate() as started:
            yield started


@pytest.fixture(scope="module")
def frame(session):
    return session.createDataFrame(ROWS, "id long, text string")


def as_dicts(matches):
    fields = ["start", "end", "index", "pattern", "label"]
    return [{field: getattr(match, field) for field in fields} for match in matches]


def test_the_functions_agree_with_one_process(frame):
    result = frame.select(
        spark.contains(MATCHER, "text"),
        spark.count(MATCHER, frame.text),
        spark.count(MATCHER, "text", "longest"),
        spark.mask(MATCHER, "text", "█"),
        spark.replace(MATCHER, "text", lambda match: f"<{match.start}>"),
        spark.find(MATCHER, "text"),
    )
    assert result.columns[0] == "contains(text)"
    collected = result.collect()
    assert len(collected) == len(ROWS)
    for (_, text), (*values, found) in zip(ROWS, collected, strict=True):
        if text is None:
            assert [*values, found] == [None] * 6
            continue
        assert values == [
            MATCHER.contains(text),
            MATCHER.count(text),
            MATCHER.count(text, "longest"),
            MATCHER.mask(text, "█"),
            MATCHER.replace(text, lambda match: f"<{match.start}>"),
        ]
        assert [match.asDict() for match in found] == as_dicts(MATCHER.find(text))


def test_an_edited_matcher_agrees_too_and_is_limited_to_groups(frame):
    edited = MATCHER.edit(
        [Pattern("dog", "wolf", group="a"), Pattern("😀", "", group="b")], ["CATS"]
    )
    searches = [spark.count(edited, "text"), spark.count(edited, "text", groups=["b"])]
    searches.append(spark.replace(edited, "text", "pet", groups=[None, "a"], keep_case=True))
    rows = frame.where(frame.text.isNotNull()).select("text", *searches).collect()
    assert len(rows) > 1000
    for text, every, emoji, replaced in rows:
        assert (every, emoji) == (edited.count(text), text.count("😀"))
        assert replaced == re.sub("cat|dog|苹果", "pet", text).replace("Cat", "Pet")


def test_a_binary_column_is_filtered_and_masked(frame):
    matcher, data = Matcher([b"dog"]), frame.text.cast("binary")
    rows = frame.where(spark.contains(matcher, data)).select(spark.mask(matcher, data)).collect()
    expected = [text.replace("dog", "***").encode() for _, text in ROWS if text and "dog" in text]
    assert [row[0] for row in rows] == expected


def test_each_executor_gets_one_file_and_its_workers_map_it_once(session, frame):
    files = set(session.sparkContext.listFiles)
    words = {"unique": None, **FILLER}
    counts = [spark.count(Matcher(words), "text", mode) for mode in ("all", "first")]
    (shipped,) = {Path(file).name for file in set(session.sparkContext.listFiles) - files}

    def mapped_paths(counted):
        """Runs in the worker that has just counted, if it is the same kind of function."""
        lines = Path("/proc/self/maps").read_text().splitlines()
        paths = " ".join(line.split()[-1] for line in lines if shipped in line)
        return pyarrow.array([paths] * len(counted))

    rows = frame.select(*map(spark._udf(mapped_paths, "paths", StringType()), counts)).collect()
    seen = {paths for row in rows for paths in row}
    assert [len(paths.split()) for paths in seen] == [1] * EXECUTORS


def test_a_task_does_not_carry_the_matcher(session, monkeypatch):
    functions = []
    monkeypatch.setattr(spark, "_udf", lambda search, *_: lambda _: functions.append(search))
    spark.contains(MATCHER, "text")
    assert len(pyspark.cloudpickle.dumps(functions)) < MATCHER.info()["memory"] / 100


def test_mistakes_are_raised_on_the_driver(session):
    with pytest.raises(ValueError, match="mode must be"):
        spark.find(MATCHER, "text", "shortest")
    with pytest.raises(TypeError, match="must be a Matcher"):
        spark.contains("text", MATCHER)
    with pytest.raises(TypeError, match="labels that are not strings"):
        spark.find(Matcher({"a": 1}), "text")


def test_the_job_of_the_manual_is_submitted_and_counts_labels(environment, tmp_path):
    manual = (Path(__file__).parents[2] / "docs/spark.md").read_text(encoding="utf-8")
    job = manual.split("```python")[1].split("```")[0]
    submit = next(line for line in manual.splitlines() if line.startswith("spark-submit"))
    (tmp_path / "job.py").write_text(job, encoding="utf-8")
    (tmp_path / "corpus").mkdir()
    (tmp_path / "corpus/part").write_text("Cat and dog\ncats\n吃苹果\n", encoding="utf-8")
    subprocess.run(submit, shell=True, cwd=tmp_path, check=True)
    parts = tmp_path.glob("counts/*.json")
    lines = [line for part in parts for line in part.read_text().splitlines()]
    counts = {row["label"]: row["count"] for row in map(json.loads, lines)}
    assert counts == {"pet": 2, "fruit": 1}
