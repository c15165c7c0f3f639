// Installs Debian's NATS server for the tests of clusters, if it is missing and that is allowed.
import { installIfRoot, onPath } from './programs.js';

if (!onPath('nats-server')) installIfRoot('the tests of clusters', 'nats-server');
