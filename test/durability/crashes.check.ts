// The long form of the crash test: npm run test:crashes -- [KILLS] [SEED]
import { crashRepeatedly } from './crashes.ts';

const [kills = 200, seed = 1] = process.argv.slice(2).map(Number);
const onKill = (tally) => tally.kills % 20 === 0 && console.log(JSON.stringify(tally));
const { acknowledged } = await crashRepeatedly({ seed, kills, onKill });
console.log(`${kills} kills with seed ${seed}: none of ${acknowledged} acknowledged changes was lost.`);
