// Games as people publish them.
import { unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { expectRefusal, fixture, read, SAME } from './helpers.js';

const rowsOf = (text) => text.split(';').map((row) => row.trim().split(' ').map(Number));
const GAME = '3 -1; -2 4';
const RATES = '0.5 0.6 0.3; 0.4 0.5 0.65; 0.7 0.35 0.5';

function reads(cases) {
  it.each(cases)('%j', async (text, rows, more = {}, options = {}) => {
    const { note, ...labels } = more;
    const file = await read(text, options);
    expect(file).toMatchObject({ rows: rowsOf(rows), ...labels });
    if (note) expect(file.notes).toMatch(note);
  });
}

describe('margins are left out', () => {
  const plain = { rowLabels: ['U', 'D'], columnLabels: ['L', 'R'], note: /left out/ };
  reads([
    [',L,R,Row min\nU,3,-1,-1\nD,-2,4,-2', GAME, plain],
    [',L,R\nU,3,-1\nD,-2,4\nColumn maximum,3,4', GAME, plain],
    [',L,R,Row minima\nU,3,-1,-1*\nD,-2,4,-2\nCol. max,3*,4,', GAME, plain],
    ['| | L | R | min |\n|-|-|-|-|\n| U | 3 | -1 | -1 |\n| D | -2 | 4 | -2 |\n| max | 3 | 4 | |', GAME, plain],
    [';L;R;Zeilenminimum\nU;3;-1;-1\nD;-2;4;-2\nSpaltenmaximum;3;4', GAME, plain],
    [',Mean,L,R,Min,Max\nU,1,3,-1,-1,3\nD,1,-2,4,-2,4', GAME, plain],
    [',L,R,row_min\nU,3,-1,-1\nD,-2,4,2', GAME, plain],
    [',L,R,Maximin\nU,3,-1,-1\nD,-2,4,\nMinimax,3,,', GAME, plain],
    ['L,R,Row min\n3,-1,-1\n-2,4,-2', GAME],
    ['        L   R   Row min\nU       3  -1   -1\nD      -2   4   -2\nCol max   3   4', GAME, plain],
    [',a,b,c,Win rate,Games\na,-,0.6,0.3,0.47,90\nb,0.4,-,0.65,0.5,80\nc,0.7,0.35,-,0.55,70', RATES],
    [',Min,Mid,Max\nU,3,-1,0\nD,-2,4,5', '3 -1 0; -2 4 5'],
    [',Min,Max\nMin,3,-1\nMax,-2,4', GAME],
  ]);
});

describe('long form', () => {
  const note = /pair of strategies.*--no-long/;
  reads([
    [
      'row,column,payoff\nU,L,3\nU,R,-1\nD,L,-2\nD,R,4',
      GAME,
      { rowLabels: ['U', 'D'], columnLabels: ['L', 'R'], note },
    ],
    ['win_rate,opponent,player\n3,0,0\n-2,0,1\n-1,1,0\n4,1,1', GAME, { note }],
    ['U L 3\nD L -2\nU R -1\nD R 4', GAME, { note }],
    ['i,j,v\n1,1,4\n0,0,3\n1,0,-2\n0,1,-1', GAME, { note }],
    ['0,0,3\n0,1,-1\n1,0,-2\n1,1,4', GAME, { note }],
    ['10,1,3\n10,2,-1\n10,3,0\n20,1,-2\n20,2,4\n20,3,5', '3 -1 0; -2 4 5', { note }],
    [',x,y,z\n0,U,L,3\n1,U,R,-1\n2,D,L,-2\n3,D,R,4', GAME, { note }],
    ['p1,p2,payoff1,payoff2\nU,L,3,-3\nU,R,-1,1\nD,L,-2,2\nD,R,4,-4', GAME],
    ['deck,opponent,games,win_rate\na,b,9,0.6\na,c,8,0.3\nb,c,7,0.65', RATES, { rowLabels: ['a', 'b', 'c'] }],
    ['player,opponent,wins,losses\na,b,6,4\na,c,3,7\nb,c,13,7', RATES],
    ['home,away,score\na,b,6-4\na,c,3-7\nb,c,13-7', RATES],
    ['r,c,v\nU,L,3\nU,R,-1\nD,L,-2', '3 -1; -2 4', { note: /1 gap got 4/ }, { fill: 4 }],
    [
      '[{"row": "U", "col": "L", "v": 3}, {"row": "U", "col": "R", "v": -1}, {"row": "D", "col": "L", "v": -2}, {"row": "D", "col": "R", "v": 4}]',
      GAME,
    ],
    ['0,0,1\n0,1,0\n1,0,0\n1,1,1', '0 0 1; 0 1 0; 1 0 0; 1 1 1', { note: /--long/ }],
    ['0,0,1\n0,1,0\n1,0,0\n1,1,1', '1 0; 0 1', {}, { long: true }],
    ['0,0,3\n0,1,-1\n1,0,-2\n1,1,4', '0 0 3; 0 1 -1; 1 0 -2; 1 1 4', { notes: '' }, { long: false }],
  ]);
});

describe('labels', () => {
  reads([
    [',0,0,1\n,0,1,0\n0,3,-1,0\n1,-2,4,5', '3 -1 0; -2 4 5', { columnLabels: ['0 · 0', '0 · 1', '1 · 0'] }],
    ['a,0,0,1\nb,0,1,0\nidx,,,\nU,3,-1,0\nD,-2,4,5', '3 -1 0; -2 4 5', { rowLabels: ['U', 'D'] }],
    ['a,1,1,2\nb,1,2,1\n0,3,-1,0\n1,-2,4,5', '3 -1 0; -2 4 5'],
    [',A,A,B\n,x,y,x\nU,3,-1,0\nD,-2,4,5', '3 -1 0; -2 4 5', { columnLabels: ['A · x', 'A · y', 'B · x'] }],
    [',A,,B\n,x,y,x\nU,3,-1,0\nD,-2,4,5', '3 -1 0; -2 4 5', { columnLabels: ['A · x', 'A · y', 'B · x'] }],
    [',A,B\n,10,20\nU,3,-1\nD,-2,4', GAME, { columnLabels: ['A · 10', 'B · 20'] }],
    [',,0,1\n,,5,6\n0,0,3,-1\n0,1,-2,4\n1,0,7,8', `${GAME}; 7 8`, { rowLabels: ['0 · 0', '0 · 1', '1 · 0'] }],
    ['x,y\nleft,right\n3,-1\n-2,4', GAME, { columnLabels: ['x · left', 'y · right'] }],
    [',,Player 2,\n,,L,R\nPlayer 1,U,3,-1\n,D,-2,4', GAME, { rowLabels: ['U', 'D'], columnLabels: ['L', 'R'] }],
    [
      ',,Player 2,Player 2\n,,L,R\nPlayer 1,U,3,-1\nPlayer 1,D,-2,4',
      GAME,
      { rowLabels: ['U', 'D'], columnLabels: ['L', 'R'] },
    ],
    [',L,R\n-,(kg),(kg)\nU,**3**,1-\nD,-2,4', GAME, { columnLabels: ['L', 'R'], note: /units/ }],
    ['rank,name,L,R\n1,U,3,-1\n2,D,-2,4', GAME, { rowLabels: ['U', 'D'] }],
    ['L,R,move\n3,-1,U\n-2,4,D', GAME, { rowLabels: ['U', 'D'], columnLabels: ['L', 'R'], note: /labels/ }],
    ['3,-1,U\n-2,4,D', GAME, { rowLabels: ['U', 'D'] }],
    [',L,R,notes\nU,3,-1,"risky, but fun"\nD,-2,4,', GAME, { rowLabels: ['U', 'D'], note: /remarks/ }],
    ['1001,3,-1\n1002,-2,4', GAME, { rowLabels: ['1001', '1002'], note: /--no-row-labels/ }],
    ['agent,L,R\n1001,3,-1\n1002,-2,4\n1007,0,0', `${GAME}; 0 0`, { note: /--no-row-labels/ }],
    ['player_id,L,R\n5123,3,-1\n87,-2,4', GAME, { note: /--no-row-labels/ }],
    ['101,102,103\n102,103,104\n103,104,105', '101 102 103; 102 103 104; 103 104 105'],
    [',10-20,20-30\n10-20,3,-1\n20-30,-2,4', GAME, { rowLabels: ['10-20', '20-30'] }],
  ]);
});

describe('match-up charts', () => {
  const abc = { rowLabels: ['a', 'b', 'c'], columnLabels: ['a', 'b', 'c'] };
  reads([
    ...['', '-', '—', 'x', 'NA', '--'].map((gap) => [
      `,a,b,c\na,${gap},0.6,0.3\nb,0.4,${gap},0.65\nc,0.7,0.35,${gap}`,
      RATES,
      { ...abc, note: /even matches/ },
    ]),
    ['vs,a,b,c\na,,60%,30%\nb,40%,,65%\nc,70%,35%', RATES, abc],
    [',0.6,0.3\n0.4,,0.65\n0.7,0.35,', RATES],
    ['   a    b    c\na       0.6  0.3\nb  0.4       0.65\nc  0.7  0.35', RATES, abc],
    [',a,b,c\na,,0.6,0.3\nb,,,0.65\nc,,,', RATES, { ...abc, note: /opposite/ }],
    [',a,b,c\na\nb,0.4\nc,0.7,0.35', RATES, abc],
    [',a,b,c\na,0.5\nb,0.4,0.5\nc,0.7,0.35,0.5', RATES, abc],
    [',a,b\nb,0.4,\nc,0.7,0.35', RATES, abc],
    [',b,c\na,0.6,0.3\nb,,0.65', RATES, abc],
    ['  a b c\na 0.5 0.6 0.3\nb 0.5 0.65\nc 0.5', RATES, abc],
    [',**a**,b,c\na,-,0.6,0.3\nb,0.4,-,0.65\nc (new),0.7,0.35,-', RATES],
    [',c,A,b\na,0.3,-,0.6\nb,0.65,0.4,-\nc,-,0.7,0.35', RATES],
    [',a,b,c\na,,1,-2\nb,,,3\nc,,,', '0 1 -2; -1 0 3; 2 -3 0'],
    [',a,b,c\na,,60,30\nb,,,65\nc,,,', '50 60 30; 40 50 65; 70 35 50'],
    [',a,b,c\na,,6,3\nb,,,8\nc,,,', '5 6 3; 4 5 8; 7 2 5', {}, { fill: 5 }],
    [',a,b,c\na,-,6-4,3–7\nb,4:6,-,6.5-3.5\nc,7-3,3.5-6.5,-', '5 6 3; 4 5 6.5; 7 3.5 5', { note: /out of 10/ }],
    [
      '| | a | b | c |\n|---|---|---|---|\n| a | 0-0 | 3-2 | 2-6-2 |\n| b | 2-3 | 0-0 | 13-7 |\n| c | 6-2-2 | 7-13 | 0-0 |',
      RATES,
      { note: /share of wins/ },
    ],
    [',a,b,c\na,,60% (50),30% (20)\nb,40% (50),,65% (n=40)\nc,70% (20),35% (40),', RATES],
    [
      ',a,b,c\na,0.5,0.6,\nb,0.4,0.5,0.65\nc,,0.35,0.5',
      '0.5 0.6 0.5; 0.4 0.5 0.65; 0.5 0.35 0.5',
      { note: /2 gaps got 0.5/ },
      { fill: 0.5 },
    ],
    [',L,M,R\nU,3,,\nD,,4,', '3 0 0; 0 4 0', {}, { fill: 0 }],
    [
      '{"index": ["a", "b", "c"], "columns": ["a", "b", "c"], "data": [[null, 0.6, 0.3], [0.4, null, 0.65], [0.7, 0.35, null]]}',
      RATES,
      abc,
    ],
  ]);
});

describe('what programs print', () => {
  const labelled = { rowLabels: ['U', 'D'], columnLabels: ['L', 'R'] };
  reads([
    ['[[ 3 -1]\n [-2  4]]', GAME],
    ['[[ 3. -1.]\n [-2.\n   4.]]', GAME],
    ['array([[ 3.e+00, -1.e+00],\n       [-2.e+00,  4.e+00]], dtype=float32)', GAME],
    ['A = np.array([[3, -1],  # up\n  [-2, 4],\n])', GAME],
    ["tensor([[ 3., -1.],\n        [-2.,  4.]], device='cuda:0')", GAME],
    [
      '// a game\n{ /* rows */ "payoff": [[3, -1], [-2, 4],], "rowLabels": ["U // 1", "D"], }',
      GAME,
      { rowLabels: ['U // 1', 'D'] },
    ],
    ["{'payoff': [[3, -1], [-2, 4]], 'rowLabels': None}", GAME],
    ['[{"L": 3, "R": -1}, {"R": 4, "L": -2}]', GAME, { columnLabels: ['L', 'R'] }],
    ['[{"move": "U", "L": 3, "R": -1}, {"move": "D", "L": -2, "R": 4}]', GAME, labelled],
    ['[{"move": "U", "0": 3, "1": -1}, {"move": "D", "0": -2, "1": 4}]', GAME, { rowLabels: ['U', 'D'] }],
    ['{"L": 3, "R": -1}\n{"L": -2, "R": 4}\n', GAME],
    [
      '{"schema": {"fields": [{"name": "index"}, {"name": "L"}, {"name": "R"}], "primaryKey": ["index"]}, "data": [{"index": 7, "L": 3, "R": -1}, {"index": 9, "L": -2, "R": 4}]}',
      GAME,
      { rowLabels: ['7', '9'] },
    ],
  ]);
});

describe('a range', () => {
  const text = 'junk,1,2,3,4\nx,,L,R,9\ny,U,3,-1,9\nz,D,-2,4,9\n5,6,7,8,9';
  reads([
    [text, GAME, { rowLabels: ['U', 'D'] }, { range: 'B2:D4' }],
    [text, GAME, {}, { range: '$c$3:$d$4' }],
  ]);

  it('names the place of a fault in the file', () =>
    expectRefusal(read(text.replace('-1', 'oops'), { range: 'B2:D4' }), /line 3, column 4/));

  it('picks from a workbook, with macros too', async () => {
    const parts = unzipSync(fixture('same/titled.xlsx'));
    const types = new TextDecoder().decode(parts['[Content_Types].xml']);
    const enabled = types.replace(
      'openxmlformats-officedocument.spreadsheetml.sheet.main',
      'ms-excel.sheet.macroEnabled.main',
    );
    const xlsm = zipSync({
      ...parts,
      '[Content_Types].xml': new TextEncoder().encode(enabled),
      'xl/vbaProject.bin': new Uint8Array(9),
    });
    expect((await read(xlsm, { name: 'game.xlsm' })).rows).toEqual(SAME);
    expect((await read(xlsm, { range: 'A:D' })).rows[0].length).toBeLessThan(4);
  });
});

it.each([
  [',a,b,c\na,0.5,0.6,\nb,0.4,0.5,0.65\nc,,0.35,0.5', {}, /line 2, column 4 is empty.*--fill.*0\.5/],
  [',a,b,c\na,,6,3\nb,,,8\nc,,,', {}, /--fill/],
  [',a,b,c\na,-,1,2\nb,5,-,3\nc,9,0,-', {}, /line 2, column 2 holds "-".*--fill/],
  [',a,b\na,5-5,6-4\nb,0.4,5-5', {}, /among scores/],
  ['r,c,v\nU,L,3\nU,R,-1\nD,L,-2', {}, /"D" against "R" has no payoff.*--fill/],
  ['r,c,v\nU,L,3\nU,R,-1\nD,L,-2\nD,R,4\nU,L,5', {}, /second payoff on line 6/],
  ['p1,p2,payoff1,payoff2\nU,L,3,3\nU,R,0,5\nD,L,5,0\nD,R,1,1', {}, /general-sum/],
  ['1,2\n3,4', { long: true }, /three columns/],
  [',L,R,,x,y\nU,3,-1,,1,2\nD,-2,4,,3,4', {}, /--range/],
  ['1,2\n3,4', { range: 'A1' }, /such as A1:C3/],
  ['1,2\n3,4', { range: 'D1:E2' }, /holds no cells/],
  ['[[1 2 ... 8 9]\n [1 2 ... 8 9]]', {}, /leaves entries out/],
  ['[{"L": 3, "R": -1}, {"L": -2}]', {}, /record 2, key "R"|R/],
])('%j with %j is refused', (text, options, message) => expectRefusal(read(text, options), message));
