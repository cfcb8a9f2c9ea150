// This file packs models into messages between threads, and unpacks them.
import { allocateDense } from '../../backend/cpu/placement.js';
import type { StoredMatrix } from '../../backend/matrix.js';
import type { Recipe } from '../../base/recipe.js';
import type { Model } from '../../model/model.js';

/** Both threads remember this many matrices, so that a sweep over one matrix sends and analyses it only once. */
const REMEMBERED = 8;

interface PackedMatrix {
  readonly slot: number;
  readonly matrix?: StoredMatrix;
}

interface PackedRecipe {
  readonly recipe: Recipe;
  /** A polyhedron is sent as the recipe of the set that it lies within, and its rows. */
  readonly rows?: unknown;
}

function mapParts(value: object, map: (part: unknown) => unknown): object {
  if (Array.isArray(value)) return value.map(map);
  return Object.fromEntries(Object.entries(value).map(([key, part]: [string, unknown]) => [key, map(part)]));
}

const isLeaf = (value: unknown): boolean => typeof value !== 'object' || value === null || ArrayBuffer.isView(value);

export class Packer {
  private readonly recent: StoredMatrix[] = [];
  private count = 0;

  readonly pack = (value: unknown): unknown => {
    if (isLeaf(value)) return value;
    const [object, { pack }] = [value as object, this];
    if ('setUp' in object) return { recipe: pack((object as Model).setUp.recipe) };
    if ('recipe' in object) return { recipe: pack(object.recipe), rows: pack((object as PackedRecipe).rows) };
    return 'largest' in object ? this.packMatrix(object as StoredMatrix) : mapParts(object, pack);
  };

  private packMatrix(matrix: StoredMatrix): PackedMatrix {
    if (this.recent.includes(matrix)) return { slot: this.recent.indexOf(matrix) };
    const slot = this.count++ % REMEMBERED;
    this.recent[slot] = matrix;
    // Entries in a heap are shared, not copied, until the worker stores its own.
    return { slot, matrix: matrix.kind === 'dense' ? { ...matrix, heap: undefined } : matrix };
  }
}

export class Unpacker {
  private readonly recent: StoredMatrix[] = [];

  constructor(private readonly makers: Readonly<Record<string, (...args: never[]) => object>>) {}

  /** Messages must come in the order in which they were packed. */
  readonly unpack = (value: unknown): unknown => {
    if (isLeaf(value)) return value;
    const object = value as object;
    if ('slot' in object) return this.unpackMatrix(object as PackedMatrix);
    if (!('recipe' in object)) return mapParts(object, this.unpack);
    const { recipe, rows } = mapParts(object, this.unpack) as PackedRecipe;
    const made = this.makers[recipe[0]](...(recipe.slice(1) as never[]));
    return rows ? { ...made, rows } : made;
  };

  private unpackMatrix({ slot, matrix }: PackedMatrix): StoredMatrix {
    if (matrix?.kind === 'dense') {
      const stored = { ...matrix, ...allocateDense(matrix.rows, matrix.cols) };
      stored.data.set(matrix.data);
      this.recent[slot] = stored;
    } else if (matrix) {
      this.recent[slot] = matrix;
    }
    return this.recent[slot];
  }
}
