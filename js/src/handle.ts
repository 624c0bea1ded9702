/** Owns a matcher in the module's memory, and all there that depends on it. */
import { HayrakeError } from "./errors.js";
import { type Address, checkAddress, wasm } from "./wasm.js";

/**
 * So many matchers keep their working memory between searches. More would spare a few allocations;
 * but it can be a thousand times a small matcher's own size, and the collector does not see it.
 */
const MOST_IDLE_JOBS = 16;

/** Those that keep a job, or did; the longest-standing first. */
const keepers = new Set<Handle>();

/** Where the search of a stream's text stands. */
export interface Position {
  /** In the module; 0 while no text is open. */
  address: Address;
  /** How much of the text has been fed. */
  offset: number;
}

export class Handle {
  #positions: Set<Position> | null = null;
  #address: Address;
  #idleJob: Address = 0;
  #lentJobs = 0;
  #freed = false;

  constructor(address: Address) {
    this.#address = checkAddress(address);
  }

  get address(): Address {
    if (this.#freed) throw new HayrakeError("freed", "the matcher is used after its free()");
    return this.#address;
  }

  /** At the start of a text, or where `original` stands. */
  openPosition(position: Position, original?: Position): void {
    const matcher = this.address;
    position.address = checkAddress(
      original ? wasm().position_copy(original.address) : wasm().position_new(matcher),
    );
    position.offset = original?.offset ?? 0;
    (this.#positions ??= new Set()).add(position);
  }

  closePosition(position: Position): void {
    if (this.#positions?.delete(position)) wasm().position_free(position.address);
    position.address = position.offset = 0;
  }

  lendJob(): Address {
    const address = this.address;
    const job = this.#idleJob || this.#newJob(address);
    this.#idleJob = 0;
    this.#lentJobs++;
    return job;
  }

  #newJob(address: Address): Address {
    keepers.delete(this);
    for (const oldest of keepers) {
      if (keepers.size < MOST_IDLE_JOBS) break;
      oldest.#stopKeeping();
    }
    keepers.add(this);
    return checkAddress(wasm().job_new(address));
  }

  #stopKeeping(): void {
    keepers.delete(this);
    if (this.#idleJob) wasm().job_free(this.#idleJob);
    this.#idleJob = 0;
  }

  returnJob(job: Address): void {
    this.#lentJobs--;
    if (this.#idleJob || !keepers.has(this)) wasm().job_free(job);
    else this.#idleJob = job;
    if (this.#freed) this.free();
  }

  /** If a callback frees the matcher that is calling it, the memory goes when the search ends. */
  free(): void {
    this.#freed = true;
    this.#stopKeeping();
    if (this.#lentJobs > 0) return;
    for (const position of this.#positions ?? []) this.closePosition(position);
    wasm().matcher_free(this.#address);
    this.#address = 0;
  }
}
