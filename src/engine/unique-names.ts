/** Gives each name back as it is the first time, and with (2), (3) and so on after that. */
export class UniqueNames {
  private readonly taken = new Set<string>();
  private readonly copies = new Map<string, number>();

  take(wanted: string): string {
    let name = wanted;
    while (this.taken.has(name)) {
      const copy = (this.copies.get(wanted) ?? 1) + 1;
      this.copies.set(wanted, copy);
      name = `${wanted} (${copy})`;
    }
    this.taken.add(name);
    return name;
  }
}
