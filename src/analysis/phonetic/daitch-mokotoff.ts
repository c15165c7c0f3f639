// The Daitch-Mokotoff soundex, in which a spelling that can be read in two ways gives two codes.
import { lazy } from '../../base/package.ts';

/** Spellings, then their codes at the start of a word, before a vowel and elsewhere. One code serves all three. */
const CHART = `ai,aj,ay,ei,ej,ey,oi,oj,oy,ui,uj,uy:0,1, au:0,7, a,e,i,o,u:0,, eu:1,1, ue:0,1, ia,ie,io,iu,y:1,, b,f,fb,p,pf,ph,v,w:7
  chs,ks,x:5,54,54 ch,c:4|5 ck:5|45 g,k,kh,q:5 h:5,5, j:1|4,|4,|4 l:8 m,n:6 mn,nm:66 r:9 rs,rz:4|94 d,dt,t,th:3
  csz,czs,cs,cz,drz,drs,ds,dsh,dsz,dz,dzh,dzs,s,sch,sh,sz,tch,ttch,ttsch,trz,trs,tsch,tsh,ts,tts,ttsz,tc,tz,ttz,tzs,tsz,z,zh,zs,zsch,zsh:4
  schtsch,schtsh,schtch,shtch,shch,shtsh,stch,stsch,sc,strz,strs,stsh,szcz,szcs,zdz,zdzh,zhdzh:2,4,4
  sht,scht,schd,st,szt,shd,szd,sd,zd,zhd:2,43,43 ţ,ț:3|4 ę,ą:,,|6`;
const CODE_LENGTH = 6;

const chart = lazy(() => {
  const rows = CHART.split(/\s+/).flatMap((row) => {
    const [spellings = '', codes = ''] = row.split(':');
    return spellings.split(',').map((spelling) => [spelling, codes.split(',')] as const);
  });
  const spellings = rows.map(([spelling]) => spelling).sort((a, b) => b.length - a.length);
  return { codes: new Map(rows), pattern: new RegExp(spellings.join('|'), 'g') };
});

export function daitchMokotoff(text: string): string[] {
  const word = text
    .toLowerCase()
    .replace(/\s/g, '')
    .replace(/[^ -~ţțęą]/g, (letter) => UNDECOMPOSED[letter] ?? letter.normalize('NFD').charAt(0));
  let branches = [{ code: '', last: '' }];
  let previous = '';
  for (const { 0: spelling, index } of word.matchAll(chart().pattern)) {
    const codes = chart().codes.get(spelling) ?? [];
    const column = previous === '' ? 0 : /[aeiou]/.test(word.charAt(index + spelling.length)) ? 1 : 2;
    const readings = (codes[column] ?? codes[0] ?? '').split('|');
    const isRepeatable = /^(mn|nm)/.test(previous + spelling);
    const grown = branches.flatMap(({ code, last }) =>
      readings.map((reading) => ({
        code: last.endsWith(reading) && !isRepeatable ? code : (code + reading).slice(0, CODE_LENGTH),
        last: reading,
      })),
    );
    branches = grown.filter(
      ({ code, last }, at) => grown.findIndex((other) => other.code === code && other.last === last) === at,
    );
    previous = spelling.charAt(0);
  }
  return [...new Set(branches.map(({ code }) => code.padEnd(CODE_LENGTH, '0')))];
}

const UNDECOMPOSED: Readonly<Record<string, string>> = { ß: 's', æ: 'a', ð: 'd', ø: 'o', þ: 'b', ł: 'l' };
