import { describe, expect, it } from 'vitest';
import { expectRefusal, read, SAME } from './helpers.js';

const CLEAN = ',a,b,c\nup,3,-1,0\ndown,-2,4,5\n';
const LABELLED = { rows: SAME, rowLabels: ['up', 'down'], columnLabels: ['a', 'b', 'c'] };

describe('a labelled table', () => {
  it.each([
    ['clean', CLEAN],
    ['a byte-order mark', Buffer.from(`\uFEFF${CLEAN}`)],
    ['UTF-16', Buffer.from(`\uFEFF${CLEAN}`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\uFEFF${CLEAN}`, 'utf16le').swap16()],
    ['UTF-16 with no mark', Buffer.from(CLEAN, 'utf16le')],
    ['mixed line ends', ',a,b,c\r\nup,3,-1,0\rdown,-2,4,5'],
    ['tabs', CLEAN.replaceAll(',', '\t')],
    ['a tab after each comma', CLEAN.replaceAll(',', ',\t')],
    ['semicolons and decimal commas', ';a;b;c\nup;3,0;-1,00;0\ndown;-2;4;5,0\n'],
    ['a sep= line', `sep=;\n${CLEAN.replaceAll(',', ';')}`],
    ['quotes after spaces', '"", "a", "b", "c"\n"up", "3", "-1", "0"\n"down", "-2", "4", "5"\n'],
    ['typed numbers', ',a,b,c\nup,9/3,−1,0%\ndown,–2,４,500 %\n'],
    ['blank and comment lines', '# made by us\n\n,a,b,c\n  \nup,3,-1,0\n% a remark, with a comma\ndown,-2,4,5\n,,,\n'],
    ['trailing separators', CLEAN.replaceAll('\n', ',,\n')],
    ['an empty first column', CLEAN.replace(/^(?=.)/gm, ',')],
    ['a named corner', `move${CLEAN}`],
    ['no corner, as R writes', '"a" "b" "c"\n"up" 3 -1 0\n"down" -2 4 5\n'],
    ['aligned columns', '      a  b  c\nup    3 -1  0\ndown -2  4  5\n'],
    ['Markdown', '```\n| | a | b | c |\n|---|--:|--:|--:|\n| up | 3 | -1 | 0 |\n| down | -2 | 4 | 5 |\n```\n'],
    ['quoted pairs', ',a,b,c\nup,"3,-3","-1,1","0,0"\ndown,"-2,2","4,-4","5,-5"\n'],
    ['pairs in brackets', ',a,b,c\nup,(3, -3),(-1,1),(0,0)\ndown,(-2,2),(4,-4),(5,-5)\n'],
    ['pairs between spaces', 'a b c\nup 3,-3  -1, 1  0,0\ndown (-2, 2) 4,-4 5,-5\n'],
  ])('reads with %s, and has nothing to remark', async (_, contents) => {
    expect(await read(contents)).toMatchObject({ ...LABELLED, notes: '' });
  });

  it.each([
    ['a title', `Season 2024,,,\n\n${CLEAN}`, /Skipped line 1 as a title/],
    ['export details', `Exported,2024\nVersion,2\nRows,2\n${CLEAN}`, /line 1 to line 3/],
    ['group names', `,left,,right\n${CLEAN}`, /Skipped line 1/],
    ['a title in words', 'Our game of 2024\n\na b c\nup 3 -1 0\ndown -2 4 5', /Skipped line 1/],
    ['a commented-out row', `${CLEAN}# old,7,8,9\n`, /line 4.*skipped as a comment/],
    ['totals', ',a,b,c,Total\nup,3,-1,0,2\ndown,-2,4,5,7\nTotal,1,3,5,9\n', /last row.*left out\.\n.*last column/],
  ])('reads with %s, and says what it left out', async (_, contents, note) => {
    expect(await read(contents)).toMatchObject({ ...LABELLED, notes: expect.stringMatching(note) });
  });

  it.each([
    ['pandas', ',0,1,2\n0,3,-1,0\n1,-2,4,5\n', ['0', '1'], ['0', '1', '2']],
    ['pandas, printed', '   0  1  2\n0  3 -1  0\n1 -2  4  5\n', ['0', '1'], ['0', '1', '2']],
    ['R write.csv', '"","V1","V2","V3"\n"1",3,-1,0\n"2",-2,4,5\n', ['1', '2'], ['V1', 'V2', 'V3']],
    [
      'R, printed',
      '     [,1] [,2] [,3]\n[1,]    3   -1    0\n[2,]   -2    4    5\n',
      ['[1,]', '[2,]'],
      ['[,1]', '[,2]', '[,3]'],
    ],
    ['bids', ',0.5,1.0,1.5\n007,3,-1,0\n010,-2,4,5\n', ['007', '010'], ['0.5', '1.0', '1.5']],
    ['a header alone', 'a,b,c\n3,-1,0\n-2,4,5\n', undefined, ['a', 'b', 'c']],
    ['row labels alone', 'agent 1\t3\t-1\t0\nagent 2\t-2\t4\t5\n', ['agent 1', 'agent 2'], undefined],
    ['odd names', ',None,"x,\ny",NA\n#1 seed,3,-1,0\nNone,-2,4,5\n', ['#1 seed', 'None'], ['None', 'x,\ny', 'NA']],
    ['no labels', '3 -1  0\n-2e0 4. +5', undefined, undefined],
  ])('keeps the labels of %s', async (_, contents, rowLabels, columnLabels) => {
    expect(await read(contents)).toMatchObject({ rows: SAME, rowLabels, columnLabels });
  });
});

describe('code pages', () => {
  it('assumes windows-1252 and says so', async () => {
    const file = await read(Buffer.from('caf\xe9 \x80,\x961,2\n', 'latin1'));
    expect(file).toMatchObject({ rows: [[-1, 2]], rowLabels: ['café €'] });
    expect(file.notes).toMatch(/windows-1252.*--encoding/);
  });

  it('takes the one it is given', async () => {
    const file = await read(Buffer.from('\xc4\xe0,1,2\n', 'latin1'), { encoding: 'cp1251' });
    expect(file).toMatchObject({ rowLabels: ['Да'], notes: '' });
  });
});

describe('numbers', () => {
  it.each([
    ['7', [[7]]],
    ['1\n2', [[1], [2]]],
    [
      '0,1\n1,0',
      [
        [0, 1],
        [1, 0],
      ],
    ],
    [
      '1,2,3\n4,5,6',
      [
        [1, 2, 3],
        [4, 5, 6],
      ],
    ],
    [
      '0,5;1.234,5\n2;1.000',
      [
        [0.5, 1234.5],
        [2, 1000],
      ],
    ],
    ['"1,234.5","2,000"', [[1234.5, 2000]]],
    ['0,5\n0,25', [[0.5], [0.25]], { decimal: 'comma' }],
    [
      '1 2 # a remark\n3 4',
      [
        [1, 2],
        [3, 4],
      ],
    ],
    ['0,05 0,95', [[0.05, 0.95]]],
    ['1\u202f000\t57%\t1.1%', [[1000, 0.57, 0.011]]],
    ['(0,5; 0,5)\t(1; 0)', [[0.5, 1]], { pairs: true, decimal: 'comma' }],
  ])('reads %j', async (text, rows, options = {}) => {
    expect((await read(text, options)).rows).toEqual(rows);
  });
});

describe('what is ambiguous', () => {
  it.each([
    [
      '2,0;0,2\n0,2;1,1',
      /--decimal comma.*--pairs/,
      { pairs: true },
      [
        [2, 0],
        [0, 1],
      ],
    ],
    [
      '"3,3","0,5"\n"5,0","1,1"',
      /general-sum.*--decimal comma/,
      { decimal: 'comma' },
      [
        [3.3, 0.5],
        [5, 1.1],
      ],
    ],
    [
      '"1,200",3\n4,5',
      /"1,200" \(line 1, column 1\).*--decimal point/,
      { decimal: 'point' },
      [
        [1200, 3],
        [4, 5],
      ],
    ],
    [
      '0,1,2\n1,2,3\n4,5,6\n7,8,9',
      /--header.*--no-header/,
      { header: true },
      [
        [1, 2, 3],
        [4, 5, 6],
        [7, 8, 9],
      ],
    ],
    [
      'seat,a,b,c\n1,1,2,3\n2,4,5,6\n3,7,8,9',
      /--row-labels/,
      { rowLabels: true },
      [
        [1, 2, 3],
        [4, 5, 6],
        [7, 8, 9],
      ],
    ],
    [
      '$3,1,2\n$2,4,5',
      /--row-labels.*--no-row-labels/,
      { rowLabels: false },
      [
        [3, 1, 2],
        [2, 4, 5],
      ],
    ],
    [
      '\tC\tD\nC\t3,3\t0,5\nD\t5,0\t1,1',
      /general-sum.*--decimal comma/,
      { decimal: 'comma' },
      [
        [3.3, 0.5],
        [5, 1.1],
      ],
    ],
    [
      '6/4,2/8\n5/5,9/1',
      /--no-pairs.*--pairs/,
      { pairs: true },
      [
        [6, 2],
        [5, 9],
      ],
    ],
    [
      '6/4,2/8\n5/5,9/1',
      /fraction or a pair/,
      { pairs: false },
      [
        [1.5, 0.25],
        [1, 9],
      ],
    ],
    [
      ',-1,-1\n2,0,3\n-4,5,6',
      /line 1, column 1 is empty/,
      { header: true, rowLabels: true },
      [
        [0, 3],
        [5, 6],
      ],
    ],
    [
      '2 2 4\n\n1 2\n3 4\n5 6',
      /line 1 has 3 cells.*--skip-rows/,
      { skipRows: 1 },
      [
        [1, 2],
        [3, 4],
        [5, 6],
      ],
    ],
    [
      'left right\n3 1 0\n2 4 5',
      /--row-labels.*--skip-rows/,
      { rowLabels: true },
      [
        [1, 0],
        [4, 5],
      ],
    ],
    [
      'agent 1 3\nagent 2 4',
      /quotes.*--row-labels/,
      { rowLabels: true },
      [
        [1, 3],
        [2, 4],
      ],
    ],
    [
      '1:2\n3:4',
      /--delimiter/,
      { delimiter: ':' },
      [
        [1, 2],
        [3, 4],
      ],
    ],
  ])('in %j is refused until an option settles it', async (text, message, options, rows) => {
    await expectRefusal(read(text), message);
    expect((await read(text, options)).rows).toEqual(rows);
  });

  it.each([
    [',2,3\n4,5,6\n7,8,9', /read as labels/],
    ['0,1,2\n1,0,1\n2,1,0', /read as payoffs.*--header/],
    ['1.200;3\n4;5', /thousands.*--decimal comma/],
    ['3,3;0,5\n2,5;1,1', /decimal marks.*--pairs/],
    ['"2, 0","0, 2"', /add up to 2/],
    ['Payoff matrix\n3 -1 0\n-2 4 5', /Skipped line 1/],
    ['1 2\n3 4\n\n5 6\n7 8', /two equal blocks/],
    ['year,2020,2021\na,3,4\nb,5,6', /read as labels.*--no-header/],
    ['a,1,2\nb,3,4\nTotal,0,0', /not the sum/],
  ])('in %j has a likely reading, which is stated', async (text, note) => {
    expect((await read(text)).notes).toMatch(note);
  });
});

describe('a faulty table', () => {
  it.each([
    ['', /empty/],
    ['a,b,c\n', /no rows of numbers/],
    ['1,2,3\n4,5\n', /line 2 has 2 cells, but line 1 has 3/],
    ['1,2\n3,4,5\n6,7,8\n', /line 1 has 2 cells/],
    ['1 2\n3 4 5\n6 7 8\n', /line 1 has 2 cells/],
    ['up,1\ndown,3,4\nleft,5,6\n', /line 1 has 2 cells/],
    ['a,b,c\n1,2,\n3,4,\n', /line 1 has 3 cells/],
    ['1,2,3\n4,,6\n', /line 2, column 2 is empty/],
    ['1\t2\t3\n4\t\t6\n7\t8\t9', /line 2, column 2 is empty/],
    ['1,2,3\n\n4,5,\n', /line 3, column 3 is empty/],
    ['"a\nb",1,2\nc,3,x\n', /line 3, column 3 holds "x"/],
    ['NA,NA\n1,2\n', /line 1, column 1 holds "NA"/],
    ['1,2\n#N/A,4\n', /line 2, column 1 holds "#N\/A"/],
    ['1,2\n#DIV/0!,#DIV/0!\n', /line 2, column 1/],
    ['1,2\nx,4\n', /line 2, column 1 holds "x"/],
    ['a,1,2\n#b,3,x\n', /line 2, column 3/],
    ['1,2\n--,--\n3,4', /line 2, column 1/],
    [Buffer.from('\xe9,1\nb,x', 'latin1'), /line 2, column 2.*--encoding/],
    [',-1,1200\n-2,4,0.5\n1.25,-7,3', /line 1, column 1 is empty/],
    [',1,2\n,3,4\n5,6,7', /line 1, column 1 is empty/],
    ['Gebot,10,20,30\na,1,0,0\nb,0,1,0\nc,0,0,1', /may be labels or payoffs/],
    ['nan,2\nnan,4\n', /line 1, column 1/],
    ['1 2\t3\n4 5\t6\n', /--delimiter/],
    ...['0x10', '1e999', 'Infinity', '1/0', '10²', '1.2.3', '5 kg'].map((cell) => [
      `1,2\n3,${cell}`,
      /line 2, column 2/,
    ]),
    ['1,2\n3,"4\n5,6\n', /Line 2: a quote is not closed/],
    ['1,2\n3,4\nSource: us\n', /line 3 has 1 cell.*remark/],
    ['0,5;1.5\n2;3\n', /mixes decimal marks/],
    ['"3,-3","0,5"\n"5,0","1,1"', /general-sum.*line 1, column 2/],
    ['"3,-3",2\n', /column 2 holds "2".*pairs/],
  ])('%j is refused with its place', async (text, message) => {
    await expectRefusal(read(text), message);
  });
});
