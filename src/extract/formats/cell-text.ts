// A spreadsheet holds dates and percentages as plain numbers, and only the cell's format tells them apart.
const DAY_MS = 86_400_000;
const DAYS_FROM_1900_TO_1970 = 25_569;
const DAYS_FROM_1900_TO_1904 = 1462;

function builtInFormat(id: number): string {
  if (id === 9 || id === 10) return '%';
  if (id === 22) return 'y h';
  if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47)) return 'h';
  return (id >= 14 && id <= 17) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? 'y' : '';
}

export class CellFormats {
  /** The workbook's own format codes, by id. */
  readonly codes = new Map<number, string>();
  /** The format's id for each cell style. */
  readonly styles: number[] = [];
  startsIn1904 = false;

  text(value: number, style: number): string {
    const id = this.styles[style] ?? 0;
    const code = this.codes.get(id)?.replace(/"[^"]*"|\\.|\[[^\]]*\]|General/gi, '') ?? builtInFormat(id);
    const [hasDay, hasTime] = [/[yd]|mmm/i.test(code), /[hs]/i.test(code)];
    const days = value - DAYS_FROM_1900_TO_1970 + (this.startsIn1904 ? DAYS_FROM_1900_TO_1904 : 0);
    const date = new Date(Math.round((days * DAY_MS) / 1000) * 1000);
    if ((hasDay || hasTime) && !Number.isNaN(date.getTime()))
      return date
        .toISOString()
        .replace('T', ' ')
        .slice(hasDay ? 0 : 11, hasTime ? 19 : 10);
    const rounded = (number: number): number => Number(number.toPrecision(15));
    return code.includes('%') ? `${rounded(value * 100)}%` : String(rounded(value));
  }
}
