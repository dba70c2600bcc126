/** Thrown as soon as a status is sure not to fit, so that a try costs no more than the budget. */
const TOO_LARGE = Symbol();

/** The bytes that a status may take, less a lower bound on those written so far. */
export class Room {
  #left: number;

  constructor(bytes: number) {
    this.#left = bytes;
  }

  spend(bytes: number): void {
    this.#left -= bytes;
    if (this.#left < 0) throw TOO_LARGE;
  }
}
