/** Thrown as soon as something is sure not to fit, so that a try costs no more than the budget. */
const TOO_LARGE = /* @__PURE__ */ Symbol();

/** Bytes that are handed out first come, first served. What is too large leaves them to what follows. */
export class ByteBudget {
  constructor(public left: number) {}

  /** Takes the bytes if they are there. */
  admits(size: number): boolean {
    if (size > this.left) return false;
    this.left -= size;
    return true;
  }

  /** For what cannot be left out: throws if there is no room for it. */
  spend(size: number): void {
    if (!this.admits(size)) throw TOO_LARGE;
  }
}
