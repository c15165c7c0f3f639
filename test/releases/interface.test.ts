// What programs and scripts may rely on. Add to these lists, and never take from them.
import assert from 'node:assert/strict';
import ts from 'typescript';
import { packagePath } from '../../src/base/package.ts';
import { sundog } from '../durability/support.ts';

const SERVING = `-s --home $SOLR_HOME -p --port $SOLR_PORT --host $SOLR_JETTY_HOST --allow-host $SUNDOG_ALLOW_HOSTS
  --allow-origin $SUNDOG_ALLOW_ORIGINS --tls-cert $SUNDOG_TLS_CERT --tls-key $SUNDOG_TLS_KEY
  --tls-client-ca $SUNDOG_TLS_CLIENT_CA --limit -D --define --log-format $SUNDOG_LOG_FORMAT
  --log-level $SOLR_LOG_LEVEL --log-requests`;
const FINDING_SERVER = '-s --home -p --port $SOLR_PORT --solr-url -u --credentials';

/** Each command's arguments, flags, variables and subcommands. */
const COMMANDS = {
  '': '-V --version start example cloud-example create post learn stories check migrate verify backup restore auth limits',
  start: `${SERVING} --cloud --advertise`,
  example: SERVING,
  'cloud-example': '-s --home -p --port --nats-port',
  create: `-c --name -d --conf-dir ${FINDING_SERVER}`,
  post: `[inputs...] -c --name --host -p --port $SOLR_PORT -s --solr-url --url -u --credentials --mode -t --type
    --filetypes --format --params -r --recursive -d --delay --skip-commit -o --optimize --encoding --date-order
    --decimal --raw --dry-run --out -q --quiet`,
  learn: `-c --core ${FINDING_SERVER}`,
  stories: 'assign train evaluate examples fit import calibrate',
  'stories assign': '<articles> --model --state',
  'stories train': '<labelled...> --model',
  'stories evaluate': '<labelled> [assigned] --model --json',
  'stories examples': '<task> <labelled...> --out --model',
  'stories fit': '<task> <train> <dev> --model',
  'stories import': '<task> <liblinear-model> --model',
  'stories calibrate': '<labelled...> --model',
  check: '<directory> -D --define --json',
  migrate: '<url> -s --home -c --core -u --credentials -D --define --parent-filter --rows --dry-run',
  verify: '[directory] -s --home -c --core',
  backup: '-s --home -c --core --location --name --keep',
  restore: '-s --home -c --core --location --name --solr-url -u --credentials',
  auth: 'enable add remove disable',
  'auth enable': '-s --home -u --credentials --reader',
  'auth add': '<user[:password]> -s --home --role',
  'auth remove': '<user> -s --home',
  'auth disable': '-s --home',
  limits: '',
};

const LIMITS = `headerBytes bodyBytes formBytes multipartBytes uploadBytes unpackRatio parameters values dataDepth
  queryDepth subqueries rows buckets ranges quickSearchMs stallMs searchMs remoteMs queuedSearches queuedUpdates
  queuedTasks connections idleMs stopMs`;

/** Each export's members. */
const LIBRARY = {
  startServer: '',
  CoreOptions: 'configset? files? properties? documents?',
  RunningServer: 'url port home close',
  ServerOptions: `port? host? tls? allowHosts? allowOrigins? allowAddresses? denyAddresses? logRequests? cloud?
    advertise? cores? home? inMemory?`,
  TlsOptions: 'cert? key? pfx? passphrase? clientCa?',
};

const wordsOf = (text) => text.split(/\s+/).filter(Boolean).sort();
const eachAsWords = (entries) => Object.fromEntries(entries.map(([name, text]) => [name, wordsOf(text)]));

async function shownBy(command) {
  const { output } = await sundog(...command.split(' ').filter(Boolean), '--help');
  const [usage] = output.split('\n');
  const [options, subcommands = ''] = output.slice(output.indexOf('Options:')).split('Commands:');
  return [
    ...(usage.match(/(?<= )[<[]\S+/g) ?? []),
    ...(options.match(/(?<=^ {2}(-\w, )?)-[\w-]+/gm) ?? []),
    ...Array.from(options.matchAll(/env:\s+(\w+)/g), ([, name]) => `$${name}`),
    ...(subcommands.match(/(?<=^ {2})\S+/gm) ?? []),
  ]
    .filter((word) => !['[options]', '[command]', 'help', '-h', '--help'].includes(word))
    .join(' ');
}

describe('the interface', () => {
  it('has these commands and flags', async () => {
    const shown = await Promise.all(Object.keys(COMMANDS).map(async (command) => [command, await shownBy(command)]));
    assert.deepEqual(eachAsWords(shown), eachAsWords(Object.entries(COMMANDS)));
  });

  it('has these limits', async () => {
    assert.deepEqual((await sundog('limits')).output.match(/^\w+/gm).sort(), wordsOf(LIMITS));
  });

  it('has these exports', async () => {
    assert.deepEqual(Object.keys(await import('sundog')), ['startServer']);
    const files = ['library', 'server/options', 'server/start-server'].map((name) => packagePath('src', `${name}.ts`));
    const program = ts.createProgram(files, { noLib: true, noResolve: true, types: [] });
    const checker = program.getTypeChecker();
    const membersOf = (symbol) =>
      checker
        .getPropertiesOfType(checker.getDeclaredTypeOfSymbol(symbol))
        .map(({ name, flags }) => (flags & ts.SymbolFlags.Optional ? `${name}?` : name))
        .join(' ');
    const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(files[0])));
    assert.deepEqual(
      eachAsWords(exported.map((symbol) => [symbol.name, membersOf(symbol)])),
      eachAsWords(Object.entries(LIBRARY)),
    );
  });
});
