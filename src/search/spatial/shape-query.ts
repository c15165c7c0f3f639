import type { GridLevel } from '../../geometry/grid.ts';
import { boxesIntersect, boxHolds, covers, intersects, pointTest, type PointTest } from '../../geometry/relations.ts';
import { boundsOf, type Shape, widened, type World } from '../../geometry/shapes.ts';
import { writeWkt } from '../../geometry/wkt.ts';
import type { SpatialField } from '../../schema/types/spatial.ts';
import type { Deadline } from '../deadline.ts';
import type { Leaf } from '../leaf.ts';
import { cacheKeyOf, ConstantQuery } from '../query.ts';
import { PredicateScorer, type Scorer } from '../scorer.ts';
import type { Searcher } from '../searcher.ts';
import { ShapeColumn } from './shape-column.ts';

/** How a document's shape must stand to the query's. */
export type Relation = 'Intersects' | 'Within' | 'Contains' | 'Disjoint' | 'Equals' | 'Overlaps';

/** Also accepts a point whose cell meets the shape, as a prefix tree does. */
function blurredTest(world: World, shape: Shape, cells: GridLevel): PointTest {
  const holds = pointTest(world, shape);
  const near = widened(world, boundsOf(world, shape), Math.max(cells.width, cells.height));
  return (x, y) => boxHolds(near, x, y) && (holds(x, y) || intersects(world, shape, cells.cellAt(x, y)));
}

/** Matches the documents whose values, taken together as one shape, stand in a relation to a shape. */
export class ShapeQuery extends ConstantQuery {
  /** `level` is that of the prefix tree's cells to which points are blurred. Without it they are exact. */
  constructor(
    readonly field: SpatialField,
    readonly relation: Relation,
    readonly shape: Shape,
    readonly level?: number,
  ) {
    super();
  }

  protected scorers({ deadline }: Searcher, score: number): (leaf: Leaf) => Scorer | undefined {
    const { maker, tree } = this.field.type;
    const cells = this.level === undefined ? undefined : tree?.grid.level(this.level);
    const holds = cells ? blurredTest(maker.world, this.shape, cells) : pointTest(maker.world, this.shape);
    return (leaf) => {
      const column = ShapeColumn.of(leaf, this.field);
      return column && new PredicateScorer(leaf.maxDoc, score, this.#matcher(column, holds, deadline));
    };
  }

  #matcher(column: ShapeColumn, holds: PointTest, deadline: Deadline): (doc: number) => boolean {
    const { shape, relation } = this;
    const { world } = this.field.type.maker;
    const { docStarts } = column;
    const bounds = boundsOf(world, shape);
    const meets = (doc: number): boolean => {
      if ((doc & 1023) === 0) deadline.check();
      for (let value = docStarts[doc]; value < docStarts[doc + 1]; value++) {
        if (column.isPoint(value)) {
          if (holds(column.x(value), column.y(value))) return true;
        } else if (boxesIntersect(bounds, column.bounds(value))) {
          deadline.check();
          if (intersects(world, shape, column.shape(value))) return true;
        }
      }
      return false;
    };
    const isWithin = (doc: number): boolean =>
      column.shapesOf(doc).every((one) => (one.kind === 'point' ? holds(one.x, one.y) : covers(world, shape, one)));
    const contains = (doc: number): boolean =>
      covers(world, { kind: 'collection', members: column.shapesOf(doc) }, shape);
    const matchers: Record<Relation, (doc: number) => boolean> = {
      Intersects: meets,
      Disjoint: (doc) => docStarts[doc] < docStarts[doc + 1] && !meets(doc),
      Within: (doc) => meets(doc) && isWithin(doc),
      Contains: (doc) => meets(doc) && contains(doc),
      Equals: (doc) => meets(doc) && isWithin(doc) && contains(doc),
      Overlaps: (doc) => meets(doc) && !isWithin(doc) && !contains(doc),
    };
    return matchers[relation];
  }

  override cacheKey(): string | undefined {
    return cacheKeyOf(['shape', this.field.name, this.relation, JSON.stringify(this.shape), this.level]);
  }

  toString(): string {
    return `${this.field.name}:${this.relation}(${writeWkt(this.shape, this.field.type.maker.world.isGlobe)})`;
  }
}
