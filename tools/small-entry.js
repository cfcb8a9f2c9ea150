// A page with no bundler downloads all that it imports, so this entry holds only what solves a matrix game.
export { InputError, matrixGame, solve } from '../dist/index.js';
