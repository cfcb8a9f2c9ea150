export { reword } from '../base/message.js';
export { formatValue } from './digits.js';
export { readGame, readMatrix, readResults, readSamples } from './read.js';
export type {
  FileContents,
  GameFile,
  LabelledMatrix,
  ReadMatrixOptions,
  ReadOptions,
  ReadResultsOptions,
  ReadSamplesOptions,
  ResultsFile,
  Samples,
} from './types.js';
