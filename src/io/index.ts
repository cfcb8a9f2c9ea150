export { reword } from '../base/message.js';
export { formatValue } from './digits.js';
export { readGame, readMatrix, readSamples } from './read.js';
export type {
  FileContents,
  GameFile,
  LabelledMatrix,
  ReadMatrixOptions,
  ReadOptions,
  ReadSamplesOptions,
  Samples,
} from './types.js';
