import type { Path } from '../data/path';
import { isObject, type Dictionary } from '../data/plain';
import { hash } from '../codec/fingerprint';
import { nextTime, observeTime } from '../replica/write-times';

/** The log keeps the latest writes by count, and also all that are recent enough to be in a race. */
const KEPT_WRITES = 128;
const KEPT_MICROSECONDS = 10_000_000;

/** The ids of the root and of each step of a path. Hashes, so that the text does not spell out a removed key. */
export function idsOf(path: Path): string[] {
  let id = '-';
  return [id, ...path.map((key) => (id = hash(id + typeof key + String(key)).slice(-10)))];
}

export function idOf(path: Path): string {
  return idsOf(path).pop()!;
}

/** When each path was last written or removed. It is stored with the value, as `writes`. */
export class WriteLog {
  readonly times = new Map<string, number>();

  constructor(
    /** When the key was last found empty, or with text that had no log. */
    public since: number = 0,
    /** The time of the latest write that has been dropped from the log. */
    public floor: number = 0,
  ) {}

  /** Nothing for a log that is missing or damaged: the value opens without it. */
  static parse(json: unknown): WriteLog | undefined {
    const { since, floor, paths } = Object(json) as Dictionary;
    if (!isObject(paths) || ![since, floor, ...Object.keys(paths).map(Number)].every(isTime))
      return;
    const log = new WriteLog(since as number, floor as number);
    for (const [time, ids] of Object.entries(paths)) {
      for (const id of String(ids).split(' ')) log.add(id, +time);
      observeTime(+time);
    }
    return log;
  }

  get latest(): number {
    return [...this.times.values()].reduce((a, b) => Math.max(a, b), this.floor);
  }

  add(id: string, time: number): void {
    if (time > (this.times.get(id) ?? 0)) this.times.set(id, time);
  }

  /** The latest write to the path or to one of its parents, or 0. */
  timeAt(path: Path): number {
    return Math.max(...idsOf(path).map((id) => this.times.get(id) ?? 0));
  }

  hasWritesBeyond(other: WriteLog): boolean {
    return [...this.times].some(([id, time]) => time > (other.times.get(id) ?? other.floor));
  }

  /** A copy, less the writes that can be forgotten. */
  trimmed(keptTime: number = KEPT_MICROSECONDS): WriteLog {
    const log = new WriteLog(this.since, this.floor);
    const entries = [...this.times].sort(([a, x], [b, y]) => y - x || (a < b ? -1 : 1));
    entries.forEach(([id, time], index) => {
      if (index < KEPT_WRITES || time > entries[0]![1] - keptTime) log.add(id, time);
      else log.floor = Math.max(log.floor, time);
    });
    return log;
  }

  toJSON(): object {
    const paths: Record<number, string> = {};
    this.times.forEach((time, id) => (paths[time] = paths[time] ? `${paths[time]} ${id}` : id));
    return { since: this.since, floor: this.floor, paths };
  }
}

/** A new log, whose one write replaces all earlier ones. */
export function logOfWholeValue(time: number): WriteLog {
  const log = new WriteLog(nextTime(), time);
  log.add(idOf([]), time);
  return log;
}

/** The bound is that of `sync`'s stamps, which share the clock. */
function isTime(value: unknown): boolean {
  return Number.isInteger(value) && (value as number) < 8e15;
}
