/** The page is not ready yet. The reason is put into words only if time runs out. */
export class NotYet {
  constructor(private readonly why: string | (() => string)) {}

  get reason(): string {
    return typeof this.why === 'string' ? this.why : this.why();
  }
}

/** Waiting would not help. */
export class Refusal extends Error {}
