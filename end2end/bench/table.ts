function figure(value: number | undefined): string {
  if (value === undefined || Number.isNaN(value)) return "–";
  const size = Math.abs(value);
  const digits = size >= 100 ? 0 : size >= 10 ? 1 : 2;
  return value.toLocaleString("en", { maximumFractionDigits: digits });
}

export function over(values: number[], base: number | undefined): number[] {
  return values.map((value) => value / (base ?? Number.NaN));
}

/** Prints Markdown, a row at a time, so that a run that fails still shows what it had. */
export class Table {
  constructor(private readonly columns: string[]) {
    this.print("Measure", columns, "Must reach");
    this.print(
      "---",
      columns.map(() => "---:"),
      "---",
    );
  }

  row(measure: string, values: number[], target = ""): void {
    this.print(
      measure,
      this.columns.map((_, n) => figure(values[n])),
      target,
    );
  }

  private print(measure: string, cells: string[], target: string): void {
    const all = [measure.padEnd(42), ...cells.map((cell) => cell.padStart(10)), target.padEnd(12)];
    console.log(`| ${all.join(" | ")} |`);
  }
}
