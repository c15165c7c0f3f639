// npm run freeze: adds the samples of the version in package.json.
import { freezeCluster } from './freeze-cluster.ts';
import { freezeHome } from './freeze-home.ts';
import { writeSample } from './samples.ts';

writeSample('home', await freezeHome());
writeSample('cluster', await freezeCluster());
