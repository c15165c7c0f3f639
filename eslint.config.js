import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

// A folder under src/ may import only from the rows below its own. ARCHITECTURE.md explains each.
const LAYERS = [
  ['cli', 'ui'],
  ['server'],
  ['http'],
  ['cloud'],
  ['core'],
  ['handlers', 'dcs', 'analysis-api'],
  ['components', 'streaming', 'import', 'extract'],
  ['update'],
  ['query', 'stories'],
  ['search', 'mining'],
  ['schema'],
  ['config', 'analysis'],
  ['index', 'formats', 'geometry'],
  ['storage'],
  ['base'],
];

const layerRules = LAYERS.flatMap((row, depth) =>
  row.map((folder) => {
    const forbidden = LAYERS.slice(0, depth + 1)
      .flat()
      .filter((other) => other !== folder);
    const rule = (nesting) => ({
      files: [`src/${folder}/${'*/'.repeat(nesting)}*.{ts,tsx}`],
      rules: {
        'no-restricted-imports': [
          'error',
          {
            patterns: [
              {
                regex: `^(\\.\\./){${nesting + 1}}(${forbidden.join('|')})/`,
                message: `src/${folder} may import only from the layers below it.`,
              },
            ],
          },
        ],
      },
    });
    return [0, 1, 2, 3].map(rule);
  }),
).flat();

export default typescript.config(
  { ignores: ['dist', 'home'] },
  js.configs.recommended,
  typescript.configs.strict,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['src/**/*.{ts,tsx}'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': 'error',
    },
  },
  { files: ['test/**'], languageOptions: { globals: globals.mocha } },
  layerRules,
  // The UI runs in a browser and knows the server only by its HTTP API.
  ['', '*/', '*/*/'].map((folders, nesting) => ({
    files: [`src/ui/${folders}*.{ts,tsx}`],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: `^(\\.\\./){${nesting + 1}}`, message: 'src/ui may import nothing of the server.' }] },
      ],
    },
  })),
);
