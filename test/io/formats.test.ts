import { gzipSync, strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { readGame, readMatrix } from '../../src/io/index.js';
import { expectRefusal, fixture, fixturesIn, read, SAME } from './helpers.js';

describe('every format', () => {
  it.each(fixturesIn('same'))('%s is known by its contents, also when gzipped or misnamed', async (name) => {
    const bytes = fixture(name);
    const offset = Uint8Array.of(0, ...bytes).subarray(1);
    for (const contents of [bytes, bytes.buffer, offset, gzipSync(bytes)]) {
      expect((await read(contents)).rows).toEqual(SAME);
    }
    expect((await read(bytes, { name: 'GAME.TXT' })).rows).toEqual(SAME);
  });

  it.each(['titled.xlsx', 'outcomes.nfg', 'labelled.json'])('%s keeps its labels', async (name) => {
    expect(await read(fixture(`same/${name}`))).toMatchObject({
      rowLabels: ['up', 'down'],
      columnLabels: ['a', 'b', 'c'],
    });
  });

  it.each([
    [Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0), {}, /\.xls.*Save it as/],
    [Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 13), {}, /neither text nor/],
    ['+1 1:0.5 2:1\n-1 1:2\n', {}, /saddlepoint fit/],
    ['1,2', { delimeter: ',' }, /Unknown option delimeter/],
    ['1,2', { header: 'yes' }, /true or false/],
    ['1,2', { sheet: 2 }, /--sheet.*does not apply/],
    [Buffer.from('1,2'), { encoding: 'klingon' }, /"klingon" is unknown/],
    ['1,2', 'game.csv', /must be an object/],
    [[[1, 2]], {}, /Uint8Array/],
    ['1,x', { name: 'game.csv' }, /^game\.csv: /],
  ])('refuses %j with %j', async (contents, options, message) => {
    await expectRefusal(readMatrix(contents, options), message);
  });
});

describe('NumPy', () => {
  it.each([
    ['u1', [0, 255]],
    ['u2', [0, 65535]],
    ['u4', [0, 2 ** 32 - 1]],
    ['u8', [0, 2 ** 64]],
    ['bool', [0, 1]],
    ['tiny-f2', [2 ** -24, -65504]],
  ])('reads the ends of %s', async (name, row) => {
    expect((await read(fixture(`numpy/${name}.npy`))).rows).toEqual([row]);
  });

  it.each([
    ['complex.npy', /complex/],
    ['text.npy', /dtype "<U2"/],
    ['vector.npy', /shape \(3\)/],
    ['nan.npy', /Row 2, column 1 is NaN/],
    ['several.npz', /"wins", "losses".*--array/],
  ])('refuses %s', async (name, message) => {
    await expectRefusal(read(fixture(`numpy/${name}`)), message);
  });

  it('takes the chosen array', async () => {
    expect((await read(fixture('numpy/several.npz'), { array: 'wins' })).rows).toEqual(SAME);
  });

  it('refuses a file that is cut short, or has a flipped bit', async () => {
    await expectRefusal(read(fixture('same/f8.npy').slice(0, -1)), /cut short/);
    const archive = Buffer.from(fixture('same/stored.npz'));
    archive[archive.indexOf('\x93NUMPY', 0, 'latin1') + 128] ^= 1;
    await expectRefusal(read(archive), /checksum/);
  });
});

describe('workbooks', () => {
  it('says when there are other sheets, and takes the chosen one', async () => {
    const book = fixture('workbooks/two-sheets.xlsx');
    expect(await read(book)).toMatchObject({
      rows: [
        [1, 2],
        [3, 4],
      ],
      notes: expect.stringMatching(/"Autumn".*--sheet/),
    });
    for (const sheet of ['Autumn', 2, '2']) expect((await read(book, { sheet })).rows[0]).toEqual([5, 6]);
    await expectRefusal(read(book, { sheet: 'Winter' }), /only "Spring", "Autumn"/);
  });

  it.each([
    ['Date', /B2.*turned a fraction into this date/],
    ['Errors', /A3.*#DIV\/0!/],
    ['Formulas', /C1.*no saved result/],
    ['Gap', /B2\) is empty/],
  ])('names the faulty cell of the sheet %s', async (sheet, message) => {
    await expectRefusal(read(fixture('workbooks/faults.xlsx'), { sheet }), message);
  });
});

describe('Matrix Market', () => {
  const mtx = (kind, body) => read(`%%MatrixMarket matrix ${kind}\n% a comment\n\n${body}\n`);

  it.each([
    [
      'array real symmetric',
      '2 2\n1\n2\n3',
      [
        [1, 2],
        [2, 3],
      ],
    ],
    [
      'array real skew-symmetric',
      '3 3\n1\n2\n3',
      [
        [0, -1, -2],
        [1, 0, -3],
        [2, 3, 0],
      ],
    ],
    [
      'coordinate real symmetric',
      '2 2 2\n1 1 1.5D+1\n2 1 2',
      [
        [15, 2],
        [2, 0],
      ],
    ],
    [
      'coordinate integer skew-symmetric',
      '2 2 1\n2 1 2',
      [
        [0, -2],
        [2, 0],
      ],
    ],
    [
      'coordinate pattern general',
      '2 2 2\n2 2\n1 2',
      [
        [0, 1],
        [0, 1],
      ],
    ],
    ['Coordinate REAL General', '1 2 3\n1 2 1\n1 1 5\n1 2 2', [[5, 3]]],
    ['coordinate real general', '1 2 0', [[0, 0]]],
  ])('reads %s', async (kind, body, rows) => {
    expect((await mtx(kind, body)).rows).toEqual(rows);
  });

  it.each([
    ['coordinate complex general', '1 1 1\n1 1 1 1', /complex/],
    ['coordinate real general', '2 2 2\n1 1 1', /promises 2 values, but the file holds 1/],
    ['array real general', '1 1\n1\n2', /promises 1 value, but the file holds 2/],
    ['coordinate real general', '2 2 1\n0 1 1', /Line 5.*outside/],
    ['coordinate real general', '2 2 1\n1 1 1,5', /Line 5.*"1,5"/],
    ['coordinate real symmetric', '2 2 2\n2 1 1\n1 2 1', /both sides/],
    ['coordinate real skew-symmetric', '2 2 1\n1 1 1', /diagonal/],
    ['array real symmetric', '2 3\n1', /square/],
  ])('refuses %s with %j', async (kind, body, message) => {
    await expectRefusal(mtx(kind, body), message);
  });
});

describe('Gambit', () => {
  const nfg = (rest) => read(`NFG 1 R "" { "A" "B" } ${rest}`);

  it('reads a constant-sum game in fractions', async () => {
    expect(await nfg('{ 1 2 } 1/3 2/3 0.9 0.1')).toMatchObject({
      rows: [[1 / 3, 0.9]],
      notes: expect.stringMatching(/add up to 1;/),
    });
  });

  it.each([
    ['{ 1 2 } 3 3 0 5', /general-sum.*6 at row 1, column 1 but to 5 at row 1, column 2/],
    ['{ 1 2 } 1e9 1 1e9 1.001', /general-sum/],
    ['{ 1 2 } { { "" 1 1 } } 1 0', /general-sum/],
    ['{ 1 2 } 1 -1', /2 cells, but the file lists 1/],
    ['{ 1 1 }\n\n1 x', /Line 3: "x"/],
    ['{ 1 1 } { { "" 1 -1 } } 2', /outcome 2/],
  ])('refuses %j', async (rest, message) => {
    await expectRefusal(nfg(rest), message);
  });

  it('refuses three players and game trees as such', async () => {
    await expectRefusal(read('NFG 1 R "" { "A" "B" "C" } { 1 1 1 } 0 0 0'), /3 players/);
    await expectRefusal(read('EFG 2 R "" { "A" "B" } t "" 0'), /tree game.*readGame/);
  });
});

describe('JSON', () => {
  it.each([
    '[[3, -1, 0], [-2, "8/2", 5]]',
    '{"rows": 2, "cols": 3, "data": [3, -1, 0, -2, 4, 5]}',
    '{"rows": 2, "cols": 3, "indptr": [0, 2, 5], "indices": [1, 0, 0, 1, 2], "data": [-1, 3, -2, 4, 5]}',
    '{"columns": [0, 1, 2], "index": ["NaN", "b"], "data": [[3, -1, 0], [-2, 4, 5]]}',
  ])('reads %s', async (text) => {
    expect((await read(text)).rows).toEqual(SAME);
  });

  it('reads a quadratic game with its sets', async () => {
    const { game } = await readGame(`{
      "A": [[1, 2], [3, 4], [5, 6]], "P": 2, "Q": { "diagonal": [1, 3] }, "c": [1, 0], "muX": 2,
      "X": { "type": "product", "sets": [{ "type": "ball", "n": 2, "radius": 2 }, { "type": "box", "lower": [0], "upper": 3 }] },
      "Y": { "type": "box", "lower": [0, -Infinity], "upper": null }
    }`);
    expect(game).toMatchObject({ P: 2, Q: { diagonal: Float64Array.of(1, 3) }, c: Float64Array.of(1, 0), muX: 2 });
    expect([game.X.dimension, game.Y.dimension, game.Y.diameter]).toEqual([3, 2, Infinity]);
    expect(game.X.diameter).toBeCloseTo(5);
  });

  it.each([
    ['[[1, 2], [3]]', /matrix\[1\] has 1 number/],
    ['[[1, null]]', /matrix\[0\]\[1\] is empty.*--fill/],
    ['[[1, NaN]]', /matrix\[0\]\[1\]/],
    ['{"payoff": [[1, 2]\n[3, 4]]}', /not valid JSON at line 2/],
    ['[]', /at least one row/],
    ['{"payoff": [[1]], "rowLabels": ["a", "b"]}', /rowLabels must be a list of 1/],
    ['{"payoff": [[1]], "payoff": [[2]]}', /"payoff" again/],
    ['{"A": [[1]], "p": 1}', /unknown key "p"/],
    ['{"A": [[1]], "B": [[2]]}', /general-sum/],
    ['{"A": [[1]], "X": "cube"}', /X\.type must be one of/],
    ['{"A": [[1]], "X": {"type": "ball", "raduis": 2}}', /unknown key "raduis"/],
    ['{"rows": 1, "cols": 1, "indptr": [0, 1], "indices": [1], "data": [1]}', /outside/],
  ])('refuses %s', async (text, message) => {
    await expectRefusal(readGame(text), message);
  });

  it('does not pass a quadratic game off as a matrix', async () => {
    await expectRefusal(readMatrix(fixture('quadratic.json')), /readGame/);
  });
});

describe('an absurd size', () => {
  const npy = Buffer.from(fixture('same/f8.npy'));
  npy.write('(900000, 900000)}', npy.indexOf('(2, 3)'));
  const gzip = Buffer.from(gzipSync(strToU8('1,2')));
  gzip.writeUInt32LE(2 ** 31, gzip.length - 4);
  const parts = unzipSync(fixture('workbooks/two-sheets.xlsx'));
  const sheet = 'xl/worksheets/sheet1.xml';
  const strayCell = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>';
  parts[sheet] = strToU8(strFromU8(parts[sheet]).replace('</sheetData>', strayCell));

  it.each([
    ['.npy', npy],
    ['.npz', zipSync({ 'payoff.npy': npy })],
    ['.gz', gzip],
    ['.xlsx', zipSync(parts)],
    ['an array', '%%MatrixMarket matrix array real general\n100000 100000\n1'],
    ['coordinates', '%%MatrixMarket matrix coordinate real general\n4000000000 2 1\n1 1 1'],
    ['.nfg', 'NFG 1 R "" { "A" "B" } { 1000000 1000000 } 1 -1'],
    ['JSON', '{"rows": 1000000, "cols": 1000000, "data": [1]}'],
  ])('is refused in %s', async (_, contents) => {
    await expectRefusal(readMatrix(contents), /too large|cannot unpack to/);
  });
});

it('reads a set inside 33 products, and refuses one more', async () => {
  const nested = (levels) => (levels === 0 ? { type: 'reals', n: 1 } : { type: 'product', sets: [nested(levels - 1)] });
  const read = (levels) => readGame(JSON.stringify({ A: [[1]], X: nested(levels) }));
  expect((await read(33)).game.X.dimension).toBe(1);
  await expect(read(34)).rejects.toThrow(/nested more than 32 deep/);
});
