//! The Rust peers behind the interface of engine.h, whose contracts make the unsafe blocks sound.
//! Options: one of automatic, dfa, bytewise and charwise; longest.

use aho_corasick::{AhoCorasick, AhoCorasickKind};
use daachorse::{
    CharwiseDoubleArrayAhoCorasick, CharwiseDoubleArrayAhoCorasickBuilder, DoubleArrayAhoCorasick,
    DoubleArrayAhoCorasickBuilder,
};
use std::cell::RefCell;
use std::ffi::{c_char, CStr, CString};
use std::fmt::Display;
use std::{slice, str};

#[repr(C)]
pub struct Workload {
    patterns: *const *const u8,
    lengths: *const usize,
    pattern_count: usize,
    text: *const u8,
    text_length: usize,
}

impl Workload {
    fn patterns(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.pattern_count)
            .map(|i| unsafe { slice::from_raw_parts(*self.patterns.add(i), *self.lengths.add(i)) })
    }
}

#[repr(C)]
#[derive(Default)]
pub struct Tally {
    matches: u64,
    checksum: u64,
}

impl Tally {
    fn add(self, end: usize, pattern: u32) -> Self {
        let term = (end as u64 + 0x9E37_79B9_7F4A_7C15)
            .wrapping_mul(u64::from(pattern) + 0xC2B2_AE3D_27D4_EB4F);
        Self {
            matches: self.matches + 1,
            checksum: self.checksum.wrapping_add(term),
        }
    }
}

enum Matcher {
    AhoCorasick(AhoCorasick),
    Bytewise(DoubleArrayAhoCorasick<u32>),
    Charwise(CharwiseDoubleArrayAhoCorasick<u32>),
}

thread_local!(static MATCHER: RefCell<Option<Matcher>> = const { RefCell::new(None) });

extern "C" {
    fn has_option(name: *const c_char) -> bool;
    fn give_up(reason: *const c_char) -> !;
}

fn option(name: &CStr) -> bool {
    unsafe { has_option(name.as_ptr()) }
}

fn or_give_up<T>(result: Result<T, impl Display>) -> T {
    result.unwrap_or_else(|error| {
        let reason = CString::new(error.to_string()).unwrap_or_default();
        unsafe { give_up(reason.as_ptr()) }
    })
}

/// Checks UTF-8 here, off the clock: a Rust program would hold a `str` already.
#[no_mangle]
pub extern "C" fn engine_prepare(work: &Workload) {
    let text = unsafe { slice::from_raw_parts(work.text, work.text_length) };
    if option(c"charwise") {
        for bytes in work.patterns().chain([text]) {
            or_give_up(str::from_utf8(bytes).map_err(|_| "not UTF-8"));
        }
    }
}

fn build_aho_corasick(work: &Workload) -> Matcher {
    let mut builder = AhoCorasick::builder();
    builder.kind(option(c"dfa").then_some(AhoCorasickKind::DFA));
    builder.ascii_case_insensitive(option(c"ascii-case"));
    if option(c"longest") {
        builder.match_kind(aho_corasick::MatchKind::LeftmostLongest);
    }
    Matcher::AhoCorasick(or_give_up(builder.build(work.patterns())))
}

fn build_daachorse(work: &Workload) -> Matcher {
    let kind = if option(c"longest") {
        daachorse::MatchKind::LeftmostLongest
    } else {
        daachorse::MatchKind::Standard
    };
    if option(c"bytewise") {
        let builder = DoubleArrayAhoCorasickBuilder::new().match_kind(kind);
        return Matcher::Bytewise(or_give_up(builder.build(work.patterns())));
    }
    let builder = CharwiseDoubleArrayAhoCorasickBuilder::new().match_kind(kind);
    let patterns = work
        .patterns()
        .map(|bytes| unsafe { str::from_utf8_unchecked(bytes) });
    Matcher::Charwise(or_give_up(builder.build(patterns)))
}

#[no_mangle]
pub extern "C" fn engine_build(work: &Workload) {
    MATCHER.set(Some(if option(c"automatic") || option(c"dfa") {
        build_aho_corasick(work)
    } else {
        build_daachorse(work)
    }));
}

#[no_mangle]
pub extern "C" fn engine_memory() -> usize {
    MATCHER.with_borrow(|matcher| match matcher.as_ref().expect("built") {
        Matcher::AhoCorasick(automaton) => automaton.memory_usage(),
        Matcher::Bytewise(automaton) => automaton.heap_bytes(),
        Matcher::Charwise(automaton) => automaton.heap_bytes(),
    })
}

#[no_mangle]
pub extern "C" fn engine_free() {
    MATCHER.set(None);
}

/// Not inlined, so that each engine's loop is compiled as if it were the program's only one.
#[inline(never)]
fn tally<'a, Matches: Iterator>(
    text: &'a [u8],
    starts: &[usize],
    find: impl Fn(&'a [u8]) -> Matches,
    end_and_id: impl Fn(Matches::Item) -> (usize, u32),
) -> Tally {
    starts.windows(2).fold(Tally::default(), |sum, piece| {
        find(&text[piece[0]..piece[1]])
            .map(&end_and_id)
            .fold(sum, |sum, (end, id)| sum.add(piece[0] + end, id))
    })
}

/// # Safety
/// `starts` holds `pieces + 1` ascending offsets into `text`.
#[no_mangle]
pub unsafe extern "C" fn engine_search(
    text: *const u8,
    starts: *const usize,
    pieces: usize,
) -> Tally {
    let starts = slice::from_raw_parts(starts, pieces + 1);
    let text = slice::from_raw_parts(text, starts[pieces]);
    let ac = |found: aho_corasick::Match| (found.end(), found.pattern().as_u32());
    let da = |found: daachorse::Match<u32>| (found.end(), found.value());
    let chars = |bytes| str::from_utf8_unchecked(bytes);
    MATCHER.with_borrow(
        |matcher| match (matcher.as_ref().expect("built"), option(c"longest")) {
            (Matcher::AhoCorasick(m), true) => tally(text, starts, |t| m.find_iter(t), ac),
            (Matcher::AhoCorasick(m), _) => tally(text, starts, |t| m.find_overlapping_iter(t), ac),
            (Matcher::Bytewise(m), true) => tally(text, starts, |t| m.leftmost_find_iter(t), da),
            (Matcher::Bytewise(m), _) => tally(text, starts, |t| m.find_overlapping_iter(t), da),
            (Matcher::Charwise(m), true) => {
                tally(text, starts, |t| m.leftmost_find_iter(chars(t)), da)
            }
            (Matcher::Charwise(m), _) => {
                tally(text, starts, |t| m.find_overlapping_iter(chars(t)), da)
            }
        },
    )
}

#[no_mangle]
pub extern "C" fn engine_job(_name: *const c_char, _work: &Workload, _result: &mut Tally) -> bool {
    false
}
