import { millisecondOf, peerOf, type Stamp } from './stamps';

/**
 * Tells whether a message on one link may have been sent before some peer there was listening. Its
 * sender may be gone before it hears that peer's hello, so whoever got the message must pass it on.
 */
export class Newcomers {
  /** The millisecond of the latest hello. Within it, only answers tell which message came first. */
  private millisecond = 0;
  /** For each hello of that millisecond: the peers that its author hears, and since which stamp. */
  private readonly hellos = new Map<Stamp, Map<string, Stamp>>();

  noteHello(hello: Stamp): void {
    const millisecond = millisecondOf(hello);
    if (millisecond < this.millisecond || this.hellos.has(hello)) return;
    if (millisecond > this.millisecond) this.hellos.clear();
    this.millisecond = millisecond;
    this.hellos.set(hello, new Map());
  }

  /** An answer shows that its two peers hear each other. */
  noteAnswer(answer: Stamp, answered: Stamp): void {
    for (const [hello, hears] of this.hellos) {
      const isByAuthor = peerOf(hello) === peerOf(answer) && hello < answer;
      if (hello === answered) hears.set(peerOf(answer), answer);
      else if (isByAuthor) hears.set(peerOf(answered), answered);
    }
  }

  mayHaveMissed(sent: Stamp): boolean {
    if (millisecondOf(sent) !== this.millisecond) return millisecondOf(sent) < this.millisecond;
    return [...this.hellos].some(([hello, hears]) => {
      const since = hears.get(peerOf(sent));
      return peerOf(hello) !== peerOf(sent) && (!since || sent < since);
    });
  }
}
