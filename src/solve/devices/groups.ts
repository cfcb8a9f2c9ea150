import { type Operator, productWork } from '../../backend/operator.js';
import { nameOf } from '../../methods/table.js';
import { userCodeOf } from '../../model/model.js';
import type { Job } from '../set-up/job.js';

/** One group holds at most this many problems, coordinates and matrix entries on a device. */
const MOST_PROBLEMS = 2048;
const MOST_COORDINATES = 2 ** 23;
const MOST_ENTRIES = 2 ** 27;

interface Group {
  readonly jobs: Job[];
  readonly matrices: Set<Operator>;
  entries: number;
}

/** Sorts jobs into groups that can share dispatches: the same method on problems of the same shape. */
export function groupByShape(jobs: readonly Job[]): Job[][] {
  const groups: Job[][] = [];
  const open = new Map<string, Group>();
  for (const job of jobs) {
    const { quadratic, sets, matrices } = job.variables.model;
    // Each user's code has a shader of its own.
    const key = `${userCodeOf(job.model) ? job.index : !quadratic} ${nameOf(job.method)} ${sets.x.dimension} ${sets.y.dimension}`;
    let group = open.get(key);
    if (!group || !hasRoom(group, job)) {
      group = { jobs: [], matrices: new Set(), entries: 0 };
      open.set(key, group);
      groups.push(group.jobs);
    }
    group.jobs.push(job);
    group.entries += newEntries(group, job);
    for (const matrix of matrices) group.matrices.add(matrix);
  }
  return groups;
}

function newEntries(group: Group, { variables: { model } }: Job): number {
  let entries = 0;
  for (const matrix of model.matrices) if (!group.matrices.has(matrix)) entries += productWork(matrix);
  return entries;
}

function hasRoom(group: Group, job: Job): boolean {
  const { x, y } = job.model.sets;
  const count = group.jobs.length + 1;
  const added = newEntries(group, job);
  const matricesFit = added === 0 || group.entries + added <= MOST_ENTRIES;
  return count <= MOST_PROBLEMS && count * (x.dimension + y.dimension) <= MOST_COORDINATES && matricesFit;
}
