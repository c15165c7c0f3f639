import type { GridLevel } from '../../geometry/grid.ts';
import { intersects } from '../../geometry/relations.ts';
import { boundsOf, type Box, boxOf, heightOf, type Shape, widthOf } from '../../geometry/shapes.ts';
import type { SpatialField } from '../../schema/types/spatial.ts';
import type { Searcher } from '../searcher.ts';
import { ShapeColumn } from './shape-column.ts';

/** The cells of one level that cover a region. They are numbered row by row, from the upper left. */
export class Heatmap {
  readonly columns: number;
  readonly rows: number;
  readonly bounds: Box;
  readonly #firstColumn: number;
  readonly #firstRow: number;

  constructor(
    private readonly field: SpatialField,
    private readonly cells: GridLevel,
    private readonly region: Shape,
  ) {
    const box = boundsOf(field.type.maker.world, region);
    this.#firstRow = cells.row(box.minY);
    const corner = cells.cell(cells.column(box.minX), this.#firstRow);
    this.columns = Math.min(Math.ceil((widthOf(box) + box.minX - corner.minX) / cells.width) || 1, cells.columns);
    this.rows = Math.min(Math.ceil((heightOf(box) + box.minY - corner.minY) / cells.height) || 1, cells.rows);
    // A map that goes all the way round starts at the world's edge, or its bounds would have no width.
    this.#firstColumn = this.columns === cells.columns ? 0 : cells.column(box.minX);
    const { minX, minY } = cells.cell(this.#firstColumn, this.#firstRow);
    const { maxX, maxY } = cells.cell(this.#gridColumn(this.columns - 1), this.#firstRow + this.rows - 1);
    this.bounds = boxOf(minX, maxX, minY, maxY);
  }

  #gridColumn(column: number): number {
    return (this.#firstColumn + column) % this.cells.columns;
  }

  /** The number of the grid's cell, or -1 when it is not in the map. */
  #place(gridColumn: number, gridRow: number): number {
    const column = gridColumn - this.#firstColumn + (gridColumn < this.#firstColumn ? this.cells.columns : 0);
    const row = gridRow - this.#firstRow;
    return column < this.columns && row >= 0 && row < this.rows ? (this.rows - 1 - row) * this.columns + column : -1;
  }

  /** Visits the cells that a shape meets. */
  #cover(shape: Shape, visit: (place: number) => void): void {
    const { cells } = this;
    const { world } = this.field.type.maker;
    const box = boundsOf(world, shape);
    const lastRow = Math.min(cells.row(box.maxY) + 1, this.#firstRow + this.rows - 1);
    const firstRow = Math.max(cells.row(box.minY) - 1, this.#firstRow);
    for (let i = 0; i < this.columns && firstRow <= lastRow; i++) {
      const column = this.#gridColumn(i);
      if (!intersects(world, box, { ...cells.cell(column, firstRow), minY: box.minY, maxY: box.maxY })) continue;
      for (let row = firstRow; row <= lastRow; row++) {
        if (intersects(world, shape, cells.cell(column, row))) visit(this.#place(column, row));
      }
    }
  }

  /** How many of the documents, which must ascend, have something in each cell that meets the region. */
  count({ leaves, deadline }: Searcher, docs: Int32Array): Int32Array {
    const counts = new Int32Array(this.columns * this.rows);
    const lastDocs = new Int32Array(counts.length).fill(-1);
    let next = 0;
    const add = (place: number): void => {
      if (place < 0 || lastDocs[place] === docs[next]) return;
      lastDocs[place] = docs[next];
      counts[place]++;
    };
    for (const leaf of leaves) {
      const column = ShapeColumn.of(leaf, this.field);
      for (; next < docs.length && docs[next] < leaf.base + leaf.maxDoc; next++) {
        if (!column) continue;
        const doc = docs[next] - leaf.base;
        for (let value = column.docStarts[doc]; value < column.docStarts[doc + 1]; value++) {
          if (column.isPoint(value))
            add(this.#place(this.cells.column(column.x(value)), this.cells.row(column.y(value))));
          else {
            deadline.check();
            this.#cover(column.shape(value), add);
          }
        }
      }
      deadline.check();
    }
    if (this.region.kind === 'box') return counts;
    const inRegion = new Int32Array(counts.length);
    this.#cover(this.region, (place) => (inRegion[place] = counts[place]));
    return inRegion;
  }
}
