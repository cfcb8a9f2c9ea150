import { describe, expect, it } from 'vitest';
import { readSamples } from '../../src/io/index.js';
import { expectRefusal, fixture, toRows } from './helpers.js';

async function samples(contents, options?) {
  const file = await readSamples(contents, options);
  return { ...file, features: toRows(file.features), labels: [...file.labels], notes: file.notes.join('\n') };
}

describe('samples', () => {
  it.each([false, true])('are the same from LIBSVM and from CSV (intercept: %s)', async (intercept) => {
    const table = await samples(fixture('patients.csv'), { label: 'Outcome', intercept });
    const sparse = await samples(fixture('patients.libsvm'), { intercept });
    expect(table).toMatchObject({ featureNames: ['dose', 'age', 'weight'], classes: ['ill', 'well'], notes: '' });
    expect(table.features[2]).toEqual(intercept ? [-0.5, 0.25, 0, 1] : [-0.5, 0.25, 0]);
    expect(table.labels).toEqual([1, -1, 1, -1, 1, -1]);
    expect(sparse).toMatchObject({ features: table.features, labels: table.labels });
  });

  const FEATURES = [
    [5, 6],
    [7, 8],
  ];
  it.each([
    ['a,b,c\n5,6,no\n7,8,yes', {}, [-1, 1]],
    ['a,b,c\n5,6,no\n7,8,yes', { positive: 'no' }, [1, -1]],
    ['class,a,b\n10,5,6\n9,7,8', {}, [1, -1]],
    ['cat 5 6\ndog 7 8', { label: 1 }, [-1, 1]],
    ['5,6,cat\n7,8,dog', {}, [-1, 1]],
    [',0,1,target\n0,5,6,1\n1,7,8,0', {}, [1, -1]],
    ['0,1,target\n5,6,1\n7,8,0', {}, [1, -1]],
    ['id,a,b,y\nx,5,6,0\nx,7,8,1', { ignore: ['id'] }, [-1, 1]],
    ['a;y;note;b\n5,0;no;x;6,0\n7,0;yes;x;8,0', { ignore: ['note'] }, [-1, 1]],
    ['a;b;price\n5;6;1,5\n7;8;2,25', { regression: true }, [1.5, 2.25]],
    ['# from scikit-learn\n0 0:5 1:6\n1 qid:3 1:8 0:7 # a remark\r\n', {}, [-1, 1]],
    ['% fat,age,y\n5,6,0\n7,8,1', { label: 'y' }, [-1, 1]],
    ['# y,a,b\n1,5,6\n0,7,8', {}, [1, -1]],
    ['# y a b\n1 5 6\n0 7 8', {}, [1, -1]],
    ['# sold,a,b\n1,5,6\n0,7,8', { label: '# sold' }, [1, -1]],
    ['name,city,a,b,y\n#1 Auto,Rome,5,6,no\nBo,Oslo,7,8,yes', { ignore: ['name', 'city'] }, [-1, 1]],
    ['a;b;y\n5,0;6;1.200\n7,0;8;950', { regression: true }, [1200, 950]],
    [',a,b,y\n0,5,6,0\n0,7,8,1', {}, [-1, 1]],
    ['Unnamed: 0.1,Unnamed: 0,a,b,y\n0,0,5,6,0\n1,1,7,8,1', {}, [-1, 1]],
    ['5,6,Target\n7,8,Clutter', {}, [1, -1]],
    ['400,500,outcome\n5,6,0\n7,8,1', {}, [-1, 1]],
    ['a,b,y\n$5,6,0\n$7,8,1', {}, [-1, 1]],
    ['t,a,b,y\n2024-01-01 10:00,5,6,0\n2024-01-01 11:00,7,8,1', { ignore: ['t'] }, [-1, 1]],
    ['2.5 1:5 2:6\n-1e3 1:7 2:8', { regression: true }, [2.5, -1000]],
  ])('are read from %j with %j', async (text, options, labels) => {
    expect(await samples(text, options)).toMatchObject({ features: FEATURES, labels });
  });

  it('are read from a workbook, with truth values as 0 and 1', async () => {
    const file = await samples(fixture('workbooks/samples.xlsx'));
    expect(file).toMatchObject({
      features: [
        [30, 0],
        [60.5, 1],
      ],
      labels: [1, -1],
    });
    expect(file.notes).toMatch(/labels were taken from "class"/);
  });

  it.each([',', ' '])('are read from a table of only truth values, split by %j', async (delimiter) => {
    expect(await samples('a,b,y\nTrue,False,True\nFalse,False,False\n'.replaceAll(',', delimiter))).toMatchObject({
      features: [
        [1, 0],
        [0, 0],
      ],
      labels: [1, -1],
      classes: ['False', 'True'],
    });
  });

  it('keep a first sample whose class is named like a label column', async () => {
    expect((await samples('1,2,Target\n5,1,Clutter\n3,3,Target\n4,3,Clutter')).labels).toEqual([1, -1, 1, -1]);
  });

  it('keep a name that starts with % or #', async () => {
    for (const name of ['% fat', '# of visits']) {
      expect((await samples(`${name},age,y\n5,6,0\n7,8,1`)).featureNames).toEqual([name, 'age']);
    }
  });

  it("report a doubt about the label's decimal mark", async () => {
    expect((await samples('a;y\n1;1,200\n5;950', { regression: true })).notes).toMatch(/"1,200".*--decimal point/);
  });

  it('get one note for any number of rows that start with #', async () => {
    const rows = Array.from({ length: 50 }, (_, at) => `#${at},${at % 7},${at % 2}`);
    const { labels, notes } = await samples(['id,a,y', 'first,3,1', ...rows].join('\n'));
    expect([labels.length, notes.match(/not a comment/g).length]).toEqual([51, 1]);
  });

  it('count +1, 1 and 1.0 as one class', async () => {
    expect((await samples('+1 1:1\n1 1:2\n1.0\n0 1:3')).labels).toEqual([1, 1, 1, -1]);
  });

  it.each([
    ['a,y\n1,x\n2,z\n3,w', {}, /two classes.*3 \("x", "z", "w"\).*line 4, column 2/],
    ['dose,y\nlarge,sick\n1,x\n2,z', { label: 'y' }, /line 1 and line 2.*--skip-rows/],
    ['a,y\n1,x\n2,x', {}, /there is 1/],
    ['a,b,y\n1,,x\n,3,z', {}, /No row is complete.*line 2, which lacks "b"/],
    ['a,b,y\n1,2,x\n2,3 kg,z\n4,5,z', {}, /line 3, column 2 holds "3 kg"/],
    ['1 1:1\nNA 1:2\n0 1:3', {}, /line 2 is missing/],
    ['a,y\n1,x\n2,z', { label: 'b' }, /no column "b".*"a", "y"/],
    ['a,a,y\n1,1,x\n2,0,z', { label: 'a' }, /Several columns/],
    ['a,y\n1,x\n2,z', { positive: 'q' }, /one of the classes "x", "z"/],
    ['a,y\n1,2\n2,3\n3,x', { regression: true }, /line 4, column 2, "x"/],
    ['1 1:1 1:2\n0 1:1', {}, /Line 1 gives feature 1 twice/],
    ['1 1:1\n0 1:x', {}, /Line 2: "x"/],
    ['1:1 2:1\n1:3 2:1', {}, /label is missing/],
    ['1 99999999999:1\n0 1:1', {}, /too large/],
    ['[[1, 2]]', {}, /this is json/],
  ])('are refused in %j with %j', async (text, options, message) => {
    await expectRefusal(readSamples(text, options), message);
  });
});

describe('teaching tables', () => {
  it('give indicators by name, without names, sparse columns and incomplete rows', async () => {
    const passengers = [
      'Id,Survived,Name,Sex,Age,Ticket,Cabin,Port',
      '11,0,"Aa, Mr. O",male,22,A/5 211,,S',
      '12,1,"Bb, Mrs. J",female,38,PC 175,C85,C',
      '14,1,"Cc, Miss. L",Female,26,3101282,,S',
      '15,0,"Dd, Mr. J",male,,330877,,Q',
      '17,0,"Ee, Mr. T",male,54,17463,,Q',
      '18,1,"Ff, Mrs. A",female,62,113572,B28,',
      '19,,"Gg, Mr. P",male,2,349909,,S',
    ];
    const file = await samples(passengers.join('\r\n'), { label: 'Survived', ignore: ['Id'] });
    expect(file).toMatchObject({
      featureNames: ['Sex=male', 'Age', 'Port=Q', 'Port=S'],
      features: [
        [1, 22, 0, 1],
        [0, 38, 0, 0],
        [0, 26, 0, 1],
        [1, 54, 1, 0],
      ],
      labels: [-1, 1, 1, -1],
    });
    expect(file.notes).toMatch(
      /"Name".*left out.*"Ticket".*left out.*"Cabin" is mostly empty.*3 incomplete rows of 7.*line 5.*"Age"/s,
    );
  });

  it.each([
    [
      'age,smoker,y\n31,no,0\n45,YES,1\n52,No,0',
      {},
      ['age', 'smoker=YES'],
      [
        [31, 0],
        [45, 1],
        [52, 0],
      ],
      [-1, 1, -1],
    ],
    [
      'kind,bill,sex\nA,NA,NA\nA,39,MALE\nB,40,FEMALE\nB,41,male\nA,42,.',
      {},
      ['kind=B', 'bill'],
      [
        [0, 39],
        [1, 40],
        [1, 41],
      ],
      [1, -1, 1],
    ],
    [
      'cap,smell,class\nflat,none,e\nbell,foul,p\nflat,none,e',
      {},
      ['cap=flat', 'smell=none'],
      [
        [1, 1],
        [0, 0],
        [1, 1],
      ],
      [-1, 1, -1],
    ],
    [
      '5,3,oak\n6,2,elm\n7,1,fir',
      { positive: 'ELM' },
      ['column 1', 'column 2'],
      [
        [5, 3],
        [6, 2],
        [7, 1],
      ],
      [-1, 1, -1],
    ],
    ['a,y\n1,WELL\n2,well\n3,ill', {}, ['a'], [[1], [2], [3]], [1, 1, -1]],
    ['a,y\n1,a\n2,A', { positive: 'a' }, ['a'], [[1], [2]], [1, -1]],
    [
      'a,b,y\n?,1,0\n2,3,1\n4,5,0',
      {},
      ['a', 'b'],
      [
        [2, 3],
        [4, 5],
      ],
      [1, -1],
    ],
    [
      '[{"a": 1, "s": "m", "y": true}, {"a": 2, "s": "f", "y": false}]',
      {},
      ['a', 's=m'],
      [
        [1, 1],
        [2, 0],
      ],
      [1, -1],
    ],
  ])('%j with %j', async (text, options, featureNames, features, labels) => {
    expect(await samples(text, options)).toMatchObject({ featureNames, features, labels });
  });
});
