// Numbers as people write them, in each of the two ways to mark a fraction.
export type DecimalMark = 'point' | 'comma';

/** A number in plain digits, for each mark under which the text is one. */
export type Readings = Partial<Record<DecimalMark, string>>;

const STYLES: Readonly<Record<DecimalMark, RegExp>> = {
  point: /^(\d*|[1-9]\d{0,2}(?:(?:,\d\d)*(?:,\d{3})+|(?:[ '’]\d{3})+))(?:\.(\d+))?((?<=\d)e[+-]\d\d+)?$/,
  comma: /^(\d*|[1-9]\d{0,2}(?:(?:\.\d{3})+|(?:[ '’]\d{3})+))(?:,(\d+))?((?<=\d)e[+-]\d\d+)?$/,
};

/** In lower case, with plain spaces and without the wide forms of East Asian text. */
export const simplified = (text: string): string =>
  text
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))
    .replace(/\s+/g, ' ')
    .toLowerCase();

/** `text` is simplified. With `isInteger`, a fraction of zeros is dropped. */
export function readingsOf(text: string, isInteger: boolean = false): Readings {
  const bare = text.replace('−', '-');
  const negative = /^(?:-(.+)|\((.+)\)|(.+)-)$/.exec(bare);
  const digits = negative ? (negative[1] ?? negative[2] ?? negative[3]) : bare.replace(/^\+/, '');
  const read = (style: RegExp): string | undefined => {
    const [match, whole, fraction = '', exponent] = style.exec(digits) ?? [];
    if (!match || whole === undefined) return undefined;
    const hasFraction = isInteger ? /[1-9]/.test(fraction) : fraction !== '';
    const number = `${negative ? '-' : ''}${whole.replace(/\D/g, '') || '0'}${hasFraction ? `.${fraction}` : ''}`;
    // A spreadsheet writes an id that is too long for its cell in this way, and its last digits are lost.
    if (exponent) return isInteger ? undefined : number + exponent.replace(/e\+?/, 'E');
    return number;
  };
  return { point: read(STYLES.point), comma: read(STYLES.comma) };
}

/** The one mark under which a text is a number, if it is under only one. */
export function evidentMark({ point, comma }: Readings): DecimalMark | undefined {
  if ((point === undefined) === (comma === undefined)) return undefined;
  return point === undefined ? 'comma' : 'point';
}

/** What the values so far show of a field that a schemaless core has yet to make. */
export class NewField {
  /** Those under which every value is a number. */
  #marks: readonly DecimalMark[] = ['point', 'comma'];
  /** Digits in groups alone may be a telephone number or an address. */
  #hasClearNumber = false;

  get isNumeric(): boolean {
    return this.#marks.length > 0 && this.#hasClearNumber;
  }

  /** The mark that its values prove, if they do. */
  get mark(): DecimalMark | undefined {
    return this.isNumeric && this.#marks.length === 1 ? this.#marks[0] : undefined;
  }

  /** Takes note of a value, and gives its readings while the field holds only numbers. */
  read(text: string): Readings | undefined {
    if (this.#marks.length === 0) return undefined;
    const readings = readingsOf(simplified(text));
    this.#marks = this.#marks.filter((mark) => readings[mark] !== undefined);
    this.#hasClearNumber ||= /^-?\d+$/.test(text) || this.#marks.some((mark) => readings[mark]?.includes('.'));
    return this.isNumeric ? readings : undefined;
  }
}
