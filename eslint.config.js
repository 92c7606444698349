const path = require('node:path');
const js = require('@eslint/js');
const { createNodeResolver, importX } = require('eslint-plugin-import-x');
const { defineConfig, globalIgnores } = require('eslint/config');
const globals = require('globals');
const tseslint = require('typescript-eslint');

// The folders of src/, top to bottom. A folder imports only from the lines below its own.
const LAYERS = [
  ['cli'],
  ['service'],
  ['run'],
  ['report'],
  ['loader'],
  ['classes', 'suites', 'flows'],
  ['expect'],
  ['browser'],
  ['audit'],
  ['http'],
  ['engine'],
  ['chrome'],
  ['cdp'],
  ['injected'],
  ['support'],
];

// These import no other folder, not even one below them.
const SELF_CONTAINED = ['engine', 'injected', 'support'];

// Each zone names what is allowed, so nothing can import a folder that LAYERS leaves out.
const layerZones = LAYERS.flatMap((layer, index) =>
  layer.map((folder) => {
    const below = SELF_CONTAINED.includes(folder) ? [] : LAYERS.slice(index + 1).flat();
    return {
      target: path.join('src', folder),
      from: 'src',
      except: [folder, ...below],
      message: `${folder}/ may import ${below.join(', ') || 'no other folder'} (see LAYERS in eslint.config.js).`,
    };
  }),
);

// Any path into injected/ but protocol.ts. \x2F is a slash, which a selector cannot hold.
const PAGE_CODE = String.raw`^\..*\x2Finjected($|\x2F(?!protocol(\.js)?$))`;
const PAGE_CODE_MESSAGE = 'injected/ runs in the page: import only its types, or protocol.ts.';

module.exports = defineConfig(
  globalIgnores(['dist/', 'report/', 'bench/.work/']),

  {
    extends: [js.configs.recommended, tseslint.configs.recommended],
    languageOptions: { parserOptions: { tsconfigRootDir: __dirname } },
    rules: {
      // The scripts are CommonJS, and src/ loads what is heavy on first use.
      '@typescript-eslint/no-require-imports': 'off',
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  {
    ignores: ['examples/demo-shop/public/**'],
    languageOptions: { globals: globals.node },
  },
  {
    // These hold code that runs in a page.
    files: ['examples/demo-shop/public/**/*.js', 'templates/**/*.js', 'test/**/*.js'],
    languageOptions: { globals: globals.browser },
  },

  {
    files: ['src/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeCheckedOnly],
    plugins: { 'import-x': importX },
    languageOptions: { parserOptions: { projectService: true } },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/resolver-next': [
        createNodeResolver({
          extensions: ['.ts', '.js'],
          // A dynamic import() has to name a .ts file by its compiled name.
          extensionAlias: { '.js': ['.ts', '.js'] },
        }),
      ],
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', { basePath: __dirname, zones: layerZones }],
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: PAGE_CODE, allowTypeImports: true, message: PAGE_CODE_MESSAGE }] },
      ],
      'no-restricted-syntax': [
        'error',
        {
          selector: `:matches(CallExpression[callee.name="require"], ImportExpression) > Literal[value=/${PAGE_CODE}/]`,
          message: PAGE_CODE_MESSAGE,
        },
      ],
    },
  },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/cli/**'],
    rules: {
      'no-restricted-properties': [
        'error',
        { object: 'process', property: 'exit', message: 'Only cli/ ends the process.' },
      ],
    },
  },
);
