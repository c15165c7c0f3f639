// Finds the database servers that the import tests start. Run as a script, it installs Debian's if missing and allowed.
import { existsSync, readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { installIfRoot, onPath } from './programs.js';

const DEBIAN_POSTGRES = '/usr/lib/postgresql';

export function findPostgres() {
  const versions = existsSync(DEBIAN_POSTGRES) ? readdirSync(DEBIAN_POSTGRES) : [];
  return (
    versions.map((version) => `${DEBIAN_POSTGRES}/${version}/bin/postgres`).findLast(existsSync) ?? onPath('postgres')
  );
}

export function findMariadb() {
  return onPath('mariadb-install-db') && onPath('mariadbd');
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  if (!findPostgres()) installIfRoot('the tests of imports', 'postgresql');
  if (!findMariadb()) installIfRoot('the tests of imports', 'mariadb-server');
}
