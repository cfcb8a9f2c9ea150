import { describe, expect, it } from 'vitest';
import { readGame, readResults } from '../../src/io/index.js';
import { expectRefusal, fixture } from './helpers.js';

/** The results pooled by pair, as "a b score/games" with the names in order. */
function pooled(results) {
  const pairs = new Map();
  for (const { first, second, score, games } of results) {
    const [key, won] = first < second ? [`${first} ${second}`, score] : [`${second} ${first}`, games - score];
    const [points, played] = pairs.get(key) ?? [0, 0];
    pairs.set(key, [points + won, played + games]);
  }
  return [...pairs]
    .map(([key, tally]) => `${key} ${tally.join('/')}`)
    .sort()
    .join('; ');
}

const reads = (cases) =>
  it.each(cases.map(([text, expected, note, options]) => ({ text, expected, note, options })))(
    'reads $text',
    async ({ text, expected, note, options }) => {
      const { results, notes } = await readResults(text, options);
      expect(pooled(results)).toBe(expected);
      if (note) expect(notes.join('\n')).toMatch(note);
    },
  );
const refuses = (cases) =>
  it.each(cases.map(([text, cause, options]) => ({ text, cause, options })))(
    'refuses $text',
    ({ text, cause, options }) => expectRefusal(readResults(text, options), cause),
  );

/** x beats y, y draws with z, and z beats x. */
const THREE = 'x y 1/1; x z 0/1; y z 0.5/1';
const log = (header, win, draw, loss) => `${header}\nx,y,${win}\ny,z,${draw}\nx,z,${loss}\n`;
const NONE = /^$/;

describe('a log', () => {
  reads([
    [log('model_a,model_b,winner', 'model_a', 'tie (bothbad)', 'model_b'), THREE, NONE],
    [log('Model A,Model B,Winner', 'A', 'both_bad', 'B'), THREE],
    [log('model_b,model_a,winner', 'model_b', 'tie', 'model_a'), THREE],
    [log('player1,player2,winner', 'X', 'Draw', 'z'), THREE],
    [log('p1,p2,winner', '1', 'draw', '2'), THREE],
    [log('player_0,player_1,winner', '0', 'draw', '1'), THREE],
    [log('HomeTeam,AwayTeam,FTR', 'H', 'D', 'A'), THREE],
    [log('white,black,result', '1-0', '½–½', '0-1'), THREE],
    [log('white,black,result', '1', '0.5', '0'), THREE, /first player in "white"/],
    [log('white,black,result', '1', '0', '-1'), THREE],
    [log('black,white,result', 'B+R', 'Draw', 'W+3.5'), THREE],
    [log('team,opponent,result', 'W', 'D', 'L'), THREE],
    [log('home,away,score', '3:1', '0:0', '1:2'), THREE, /one game/],
    [log('home,away,home_goals,away_goals', '3,1', '0,0', '1,2'), THREE],
    [log('away,home,home_score,away_score', '1,3', '0,0', '2,1'), THREE],
    [log('home,away,home_score,away_score', '3,1', '0,0', '1,2'), THREE, undefined, { first: 'away', second: 'home' }],
    [log('home,away,score1,score2', '3,1', '0,0', '1,2'), THREE],
    [log('home,away,hg,ag,winner', '1,1,x', '0,0,', '1,2,z'), THREE],
    [log('model_a,model_b,winner_model_a,winner_model_b,winner_tie', '1,0,0', '0,0,1', '0,1,0'), THREE],
    [log('a,b,a_won,draw', 'True,False', 'False,True', 'False,False'), THREE],
    [log('a,b,winner', 'x', '', 'z'), THREE, NONE, { blank: 'draw' }],
    [log('Weiß,Schwarz,Ergebnis', '1-0', '1/2-1/2', '0-1'), THREE, /header/],
    [
      log('Heim,Gast,T1,T2', '3,1', '0,0', '1,2'),
      THREE,
      undefined,
      { first: 'Heim', second: 2, firstScore: 3, secondScore: 't2' },
    ],
    [log('', 'x', 'draw', 'z'), THREE],
    [log('', '1', '0.5', '0'), THREE, undefined, { first: 1, second: 2, score: 3 }],
    ['a,b,a\nb,c,c\na,b,a', 'a b 2/2; b c 0/1'],
    ['a,b,winner\na,b,a\nb,c,c', 'a b 1/1; b c 0/1'],
    [`Club night\n\n${log('white,black,result', '1-0', '=', '0-1')}white,black,result\n`, THREE],
    [
      `${log('white,black,result', '1-0', '½-½', '0-1')}x,y,*\ny,z,+/-\nz,BYE,1-0\nx,z,0-0`,
      THREE,
      /bye.*\n.*no result.*\n2 entries with a forfeit/,
    ],
    ['White;Black;Result\nAsh, A;Oak, B;0,5\nOak, B;Ash, A;1', 'Ash, A Oak, B 0.5/2'],
    ['white black result\nx y 1-0\ny z 1/2-1/2\nx z 0-1', THREE],
    ['| a | b | winner |\n|---|---|---|\n| x | y | x |\n| y | z | tie |\n| x | z | z |', THREE],
    ['loser,winner\ny,x\ny,x\nx,y', 'x y 2/3', NONE],
    ['winner_id,winner_name,loser_id,loser_name,score\n1,x,2,y,6-4 6-3', 'x y 1/1'],
    ['Winner/tie,Loser/tie,PtsW,PtsL\nx,y,20,3\ny,z,7,7\nz,x,9,0', THREE],
    ['winner,loser,count\nx,y,7\ny,x,3', 'x y 7/10', /as often/],
    ['Sieger,Verlierer\nx,y\ny,z', 'x y 1/1; y z 1/1', undefined, { winner: 'Sieger', loser: 'Verlierer' }],
    ['player1,player2,winner\n17,4,4\n4,9,4', '17 4 0/1; 4 9 1/1'],
    ['winner,loser\nAsh,Oak\nOak,ash', 'Ash Oak 1/2', /"ash" as "Ash"/],
    ['winner,loser\nAsh,ash', 'Ash ash 1/1', NONE],
    ['player,opponent,result\nx,y,W\ny,x,L\ny,z,D\nz,y,D', 'x y 1/1; y z 0.5/1', /both sides/],
    ['white,black,result\nx,y,1-0\ny,x,0-1', 'x y 2/2'],
    ['date,team,opponent,result\n2020-01-01,x,y,W\n2021-05-01,y,x,L', 'x y 2/2'],
    ['date,team,opponent,result\n1,x,y,W\n1,y,x,L\n2,x,z,W', 'x y 1/1; x z 1/1', /both sides.*1 of 2/],
    ['team,opponent,result\nAsh,Oak,W\nOak,ASH,L\nAsh,Elm,D\nElm,Ash,D', 'Ash Elm 0.5/1; Ash Oak 1/1', /both sides/],
    ['team,opponent,result\nx,y,W\ny,x,L\ny,z,D\nz,y,D\nx,z,W', 'x y 2/2; x z 1/1; y z 1/2', /but not all/],
    [log('Heim,Gast,Ergebnis', '2:1 (0:1)', '0:0 (0:0)', '1:2 n.V.'), THREE],
    ['home,away,score\nx,y,2-0\ny,z,P-P\nTBD,TBD,', 'x y 1/1', /missing player.*\n.*no result/],
    ['winner,loser,score\nx,y,2-1\ny,z,1-1\nz,x,1-0\nx,z,W/O', THREE, /as draws.*\n.*forfeit/],
    ['winner,loser,outcome\nx,y,KO\ny,z,No Contest', 'x y 1/1', /no result/],
    ['home,away,hg,ag,status\nx,y,2,0,FINISHED\ny,z,0,0,SCHEDULED', 'x y 1/1', /no result/],
    ['home,away,hg,ag,note\nx,y,2,0,\ny,z,0,0,void', 'x y 1/1; y z 0.5/1', undefined, { ignore: ['note'] }],
    ['home,away,hg,ag,finished\nx,y,2,0,True\ny,z,0,0,False', 'x y 1/1', /no result/],
    ['home,away,hg,ag\nx,y,2,0\ny,z,-1,-1', 'x y 1/1', /no result/],
    [log('a,b,score_a,score_b', '1,-1', '-1,-1', '-3,2'), THREE],
    ['a,b,winner\nVoid,y,Void\nVoid,y,y', 'Void y 1/2', NONE],
    ['home,away,hg,ag,winner\nx,y,3,1,y', 'x y 0/1', /line 2 has the lower score/],
    [
      '{"model_b":"y","model_a":"x","winner":"model_a","turns":[{"a":1}]}\n{"model_a":"y","model_b":"z","winner":"tie"}\n',
      'x y 1/1; y z 0.5/1',
    ],
    ['{"games":[{"black":"y","result":"1-0","white":"x"}]}', 'x y 1/1'],
    ['{"columns":["a","b","winner"],"index":[0],"data":[["x","y","y"]]}', 'x y 0/1'],
  ]);
  refuses([
    [log('a,b,winner', 'x', 'w', 'z'), /line 3, column 3 holds "w"/],
    [log('a,b,winner', '1', '0', '0'), /does not say/],
    [log('p1,p2,result', '1', '0', '2'), /does not say/],
    [log('a,b,winner', 'x', '', 'z'), /--blank draw/],
    [log('a,b,score', '3', '1', '0'), /does not say/],
    [log('away,home,score', '3-1', '0-0', '1-2'), /--first/],
    [log('a,b,score', '6-4', '5-5', '3-7'), /--scores wins/],
    [log('a,b,result', '2-1', '1-1 (4-3 pens)', '0-1'), /line 3/],
    [log('a,b,result', '2-1', '1-1 (4-3)', '0-1'), /line 3/],
    ['Visitor,PTS,Home,PTS\nx,107,y,119', /--first-score/],
    [log('a,b,score_a,score_b', '2,1', '1,', '0,1'), /one side.*line 3/],
    [log('a,b,winner,n', 'x,1', 'y,2', 'z,3'), /--games.*--ignore/],
    [log('a,b,judge', 'u', 'v', 'w'), /No column of results/],
    [log('', '1', '0', '0'), /--score/],
    [log('a,b,winner', 'x', 'y', 'z'), /no column "won"/, { winner: 'won' }],
    ['player_a,player_b,winner\nA,B,A\nB,A,A', /may be the winner's name or the winner's side/],
    ['white,black,result\nAsh, A,Oak,1-0', /4 cells on line 2/],
    ['white,black,team1,team2,result\nx,y,u,v,1-0', /Several pairs/],
    ['Team,P,W,D,L,Pts\na,2,2,0,0,6\nb,2,0,1,1,1\nc,2,0,1,1,1', /standings/],
    ['white,black,result\nx,y,*', /no finished game/],
    ['3,-1\n-2,4', /No two columns/],
  ]);
});

describe('counts', () => {
  reads([
    [fixture('misreads/results-wins.csv'), 'ant bee 7/10; ant cat 4/10; bee cat 7/10', NONE],
    ['player,opponent,W,D,L\nx,y,5,2,3\nTotal,,5,2,3', 'x y 6/10'],
    ['a,b,wins,losses,draws\nx,y,7,3,\ny,z,,,', 'x y 7/10', /no result/],
    ['engine,opponent,wins,losses\nx,y,7,3\nx,Total,7,3', 'x y 7/10', /left out/],
    ['white,black,wins,draws,losses\nx,y,1,9,0\ny,x,0,9,1', 'x y 11/20', NONE],
    ['a,b,wins,games\nx,y,7,10', 'x y 7/10'],
    ['a,b,wins_a,wins_b,games\nx,y,5,3,10', 'x y 6/10', /2 games.*draws/],
    ['first,second,score,games\nx,y,6.5,10', 'x y 6.5/10'],
    ['a,b,wins,losses\nx,y,7,3\ny,x,3,7', 'x y 7/10', /both sides/],
    ['a,b,wins,losses\nx,y,7,3\ny,x,4,6', 'x y 13/20'],
    ['a,b,wins,losses,remis\nx,y,5,3,2', 'x y 5/8', /"remis" were not used/],
    ['a,b,score\nx,y,6-4', 'x y 6/10', undefined, { scores: 'wins' }],
    ['a,b,wins,losses\nx,y,"1,200",800', 'x y 1200/2000', undefined, { decimal: 'point' }],
  ]);
  refuses([
    ['a,b,wins\nx,y,7', /how many games/],
    ['a,b,wins,games\nx,y,0.7,10', /no count/],
    ['a,b,wins,losses\nx,y,NaN,3', /line 2, column 3.*no count/],
    ['a,b,wins,losses\nx,y,-1,3', /no count/],
    ['a,b,wins,losses\nx,y,1.200,3', /--decimal/],
    ['a,b,wins,losses,draws,games\nx,y,5,3,1,10', /add up to 9/],
    ['a,b,score,games\nx,y,0.5,10', /share/],
    ['a,b,score,games\nx,y,11,10', /out of 10/],
    ['player,opponent,win_rate\nx,y,0.7', /saddlepoint solve/],
  ]);
});

describe('a cross-table', () => {
  const table = (xy, xz, yx, yz, zx, zy) => `,x,y,z\nx,-,${xy},${xz}\ny,${yx},-,${yz}\nz,${zx},${zy},-`;
  const DOUBLE = 'x y 1.5/2; x z 0/2; y z 1/2';
  reads([
    [fixture('misreads/cross-table.csv'), 'Ash Birch 1.5/2; Ash Cedar 0.5/2; Birch Cedar 2/2'],
    [table(1, 0, 0, '½', 1, '½'), THREE],
    [table(1, 0, 0, '=', 1, '='), THREE],
    [table(1, 0, '', 0.5, '', ''), THREE, /one triangle/],
    [table('1-0', '0-1', '0-1', '½-½', '1-0', '½-½'), THREE],
    [table('1½', 0, '½', 1, 2, 1), DOUBLE],
    [table('1½', '00', '0½', '10', '11', '01'), DOUBLE],
    [table('1 0.5', '0 0', '0 0.5', '= =', '1 1', '= ='), DOUBLE],
    [table(10, 11, 1, 0, 1, 10), 'x y 10/11; x z 11/12; y z 0/10'],
    [table(1, '+', 0, '½', '-', '½'), 'x y 1/1; y z 0.5/1', /forfeit/],
    [table('6-4', '3-7', '4-6', '5-5', '7-3', '5-5'), 'x y 6/10; x z 3/10; y z 5/10'],
    [table('5-3-2', '1-0-0', '3-5-2', '', '0-1-0', ''), 'x y 6/10; x z 1/1'],
    [table('5-2-3', '1-0-0', '3-2-5', '', '0-0-1', ''), 'x y 6/10; x z 1/1'],
    [table('2-1', '0-3', '1-1', '0-0', '1-0', '2-2'), DOUBLE, /different games/, { scores: 'goals' }],
    [',z,x,y\nx,0,,1\ny,½,0,\nz,,1,½', THREE],
    [
      'Open\nRk,,Name,Rtg,FED,1,2,3,Pts\n1,GM,x,2500,NOR,*,1,0,1\n2,IM,y,2400,GER,0,*,½,½\n3,FM,z,2300,USA,1,½,*,1½',
      THREE,
    ],
    ['No,Name,1,2,3\n3,z,1,½,X\n1,x,X,1,0\n2,y,0,X,½', THREE],
    ['Name,1,,2,,3,,Pts\nx,X,X,1,½,0,0,1.5\ny,0,½,X,X,1,0,1.5\nz,1,1,0,1,X,X,3', DOUBLE],
    ['Name,XX,YY,ZZ,Pts\nx,*,1,0,1\ny,0,*,½,½\nz,1,½,*,1½', THREE],
    ['  x y z\nx - 1 0\ny 0 - ½\nz 1 ½ -', THREE],
  ]);
  refuses([
    [table(0.7, 0.4, 0.3, 0.6, 0.6, 0.4), /win rates/],
    [',x,y\nx,50,70\ny,30,50', /play itself/],
    [table(1, 0, '½', '½', 1, '½'), /whole number of games/],
    [table(1, 0, 1, '½', 1, '½'), /other pairs/],
    [table('1 1', '0 0', '0 1', '1 0', '1 1', '0 1'), /same games/],
    [table(3, 0, 0, 1, 3, 1), /3 points/],
    [table(2, 0, '', 1, '', ''), /whole number of games/],
    [table('2-1', '0-4', '1-2', '0-0', '4-0', '0-0'), /--scores goals/],
    ['No,Name,1,2,3\n1,x,+2,=3,-4\n2,y,-1,+4,=3\n3,z,+4,=1,=2\n4,w,-3,-2,+1', /No two columns/],
  ]);
});

const game = (white, black, result, moves = `1. e4 e5 ${result}`, more = '') =>
  `[Event "Open; {A}"]\n[White "${white}"]\n[Black "${black}"]\n[Result "${result}"]\n${more}\n${moves}\n\n`;

describe('PGN', () => {
  const comments = '1. e4 {not 0-1\n[White "w"]\n[%clk 0:01:00]} e5 ; nor 0-1 {\n(1... c5) 2. 0-0 1-0';
  reads([
    [game('x', 'y', '1-0', comments) + game('y', 'z', '1/2-1/2', '') + game('x', 'z', '0-1'), THREE, NONE],
    [game('O\\"Hara, A', 'y', '1-0', '1-0', '[Termination "Time forfeit"]\n'), 'O"Hara, A y 1/1'],
    [
      game('x', 'y', '1-0') +
        game('x', 'y', '*') +
        game('x', 'BYE', '1-0') +
        game('x', 'y', '0-1', '0-1', '[Termination "unplayed"]\n'),
      'x y 1/1',
      /no result.*line 8.*\n.*bye.*\n.*forfeit/,
    ],
  ]);
  refuses([
    [game('x', 'y', '1-0', '1. e4 0-1'), /moves end in "0-1"/],
    [game('x', 'y', '2-0'), /"2-0"/],
    [game('x', 'y', '1-0', '1. e4 {oops 1-0'), /Line 6: a comment/],
    [game('x', 'y', '1-0', '1. e4 {oops 1-0') + game('y', 'z', '1-0', '1. d4 {fine} 1-0'), /Line 6: a comment/],
    [game('x', 'y', '1-0'), /no columns/, { first: 'White' }],
  ]);
});

it.each([
  fixture('misreads/results-wins.csv'),
  fixture('misreads/log-winner.csv'),
  fixture('misreads/cross-table.csv'),
  game('x', 'y', '1-0'),
  '{"a":"x","b":"y","winner":"x"}\n{"a":"y","b":"z","winner":"tie"}',
  '{"games":[{"white":"x","black":"y","result":"1-0"}]}',
  ',x,y,z\nx,-,1 1,0 =\ny,0 0,-,= =\nz,1 =,= =,-',
])('readGame points to rank, %#', (contents) => expectRefusal(readGame(contents), /saddlepoint rank/));
