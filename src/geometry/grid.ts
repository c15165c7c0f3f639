// The nested cells of Solr's prefix trees. Nothing is indexed by cell: they decide precision, and make heatmaps.
import {
  boundsOf,
  type Box,
  boxOf,
  centerOf,
  distanceFrom,
  GLOBE,
  heightOf,
  type Point,
  type Shape,
  widthOf,
  type World,
} from './shapes.ts';

const GEOHASH_DIGITS = '0123456789bcdefghjkmnpqrstuvwxyz';
const GEOHASH_LENGTH = 12;
const DEEPEST_LEVELS: Readonly<Record<GridKind, number>> = { geohash: 24, quad: 50 };

type GridKind = 'geohash' | 'quad';

/** The cells of one size, counted from the lower left. */
export class GridLevel {
  readonly columns: number;
  readonly rows: number;
  readonly width: number;
  readonly height: number;

  constructor(
    private readonly kind: GridKind,
    private readonly bounds: Box,
    level: number,
  ) {
    this.columns = 2 ** (kind === 'quad' ? level : Math.ceil(level * 2.5));
    this.rows = 2 ** (kind === 'quad' ? level : Math.floor(level * 2.5));
    this.width = widthOf(bounds) / this.columns;
    this.height = heightOf(bounds) / this.rows;
  }

  /** A point on a border belongs to the cell on the left. */
  column(x: number): number {
    return Math.max(Math.ceil((x - this.bounds.minX) / this.width) - 1, 0);
  }

  /** A point on a border belongs to the lower geohash, but to the upper quad. */
  row(y: number): number {
    const steps = (y - this.bounds.minY) / this.height;
    return this.kind === 'quad' ? Math.min(Math.floor(steps), this.rows - 1) : Math.max(Math.ceil(steps) - 1, 0);
  }

  cell(column: number, row: number): Box {
    const minX = this.bounds.minX + column * this.width;
    const minY = this.bounds.minY + row * this.height;
    return boxOf(minX, minX + this.width, minY, minY + this.height);
  }

  cellAt(x: number, y: number): Box {
    return this.cell(this.column(x), this.row(y));
  }
}

export class Grid {
  constructor(
    readonly kind: GridKind,
    readonly world: World,
    readonly maxLevel: number = DEEPEST_LEVELS[kind],
  ) {}

  level(level: number): GridLevel {
    return new GridLevel(this.kind, this.world.bounds, level);
  }

  /** The first level whose cells are smaller than `distance`. */
  levelFor(distance: number): number {
    for (let level = 1; level < this.maxLevel; level++) {
      const { width, height } = this.level(level);
      if (width < distance && height < distance) return level;
    }
    return this.maxLevel;
  }

  /** The level that is precise to a share of the distance from the shape's centre to its corner. */
  levelForShare(shape: Shape, share: number): number {
    const box = boundsOf(this.world, shape);
    const { x, y } = centerOf(this.world, box);
    return this.levelFor(distanceFrom(this.world, x, y)(box.maxX, y >= 0 ? box.maxY : box.minY) * share);
  }
}

export function encodeGeohash(x: number, y: number): string {
  const cells = new GridLevel('geohash', GLOBE.bounds, GEOHASH_LENGTH);
  const places = [cells.column(x), cells.row(y)];
  const bits = GEOHASH_LENGTH * 5;
  let hash = '';
  for (let bit = 0, digit = 0; bit < bits; bit++) {
    digit = ((digit << 1) & 31) | ((places[bit % 2] >> ((bits - 1 - bit) >> 1)) & 1);
    if (bit % 5 === 4) hash += GEOHASH_DIGITS[digit];
  }
  return hash;
}

/** The centre of the cell. Undefined when the text is not a geohash. */
export function decodeGeohash(hash: string): Point | undefined {
  const digits = [...hash.toLowerCase()].map((character) => GEOHASH_DIGITS.indexOf(character));
  if (digits.includes(-1)) return undefined;
  const places = [0, 0];
  for (let bit = 0; bit < digits.length * 5; bit++) {
    places[bit % 2] = places[bit % 2] * 2 + ((digits[Math.floor(bit / 5)] >> (4 - (bit % 5))) & 1);
  }
  return centerOf(GLOBE, new GridLevel('geohash', GLOBE.bounds, digits.length).cell(places[0], places[1]));
}
