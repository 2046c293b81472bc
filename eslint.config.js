import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import svelte from 'eslint-plugin-svelte';
import vue from 'eslint-plugin-vue';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';
import { importDirection } from './scripts/lint/import-direction.js';
import { noDependency } from './scripts/lint/no-dependency.js';

const tests = ['**/*.{test,test-d,spec}.*', '**/{test,tests,testing}/**'];

// No rule here needs type information, so linting needs no build and stays quick.
export default defineConfig(
  globalIgnores([
    '**/{dist,snippets,.turbo,.svelte-kit,test-results,playwright-report}/',
    '**/{.astro,.next,.nuxt,.output}/',
    '**/next-env.d.ts',
  ]),
  js.configs.recommended,
  ts.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, ...globals.node } },
    linterOptions: { reportUnusedDisableDirectives: 'error' },
    plugins: {
      crosstore: { rules: { 'import-direction': importDirection, 'no-dependency': noDependency } },
    },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', varsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },

  {
    files: ['**/*.vue'],
    extends: [vue.configs['flat/essential']],
    languageOptions: { parserOptions: { parser: ts.parser } },
    rules: { 'vue/multi-word-component-names': 'off', 'vue/no-v-html': 'error' },
  },
  {
    // Nuxt imports these for its users.
    files: ['**/nuxt/**/*.vue'],
    languageOptions: {
      globals: {
        $fetch: false,
        definePageMeta: false,
        useAsyncData: false,
        useResponseHeader: false,
        useRoute: false,
      },
    },
  },
  {
    files: ['**/*.svelte', '**/*.svelte.{js,ts}'],
    extends: [svelte.configs.recommended],
    languageOptions: { parserOptions: { parser: ts.parser } },
  },
  {
    // Every adapter names its function `useStore`, but only React's follows the rules of hooks.
    files: ['**/*react*/**/*.{ts,tsx}', '**/*react*.{ts,tsx}', '**/catalogue/**/*.tsx'],
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },

  {
    files: ['packages/*/src/**/*.{js,ts,tsx,vue,svelte}'],
    ignores: tests,
    rules: { 'crosstore/import-direction': 'error' },
  },
  {
    files: ['packages/*/src/**/*.{js,ts,tsx}'],
    ignores: [...tests, 'packages/core/src/data/kind.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: 'BinaryExpression[operator="instanceof"][right.name=/^(Map|Set|Date)$/]',
          message: "This misses another realm's values. Ask data/kind.ts.",
        },
      ],
    },
  },
  {
    files: ['examples/**/*.{js,ts,tsx,vue,svelte}'],
    rules: { 'crosstore/import-direction': 'error' },
  },
  {
    files: ['packages/core/src/index.ts', 'packages/core/src/adapter/index.ts'],
    rules: { 'crosstore/no-dependency': 'error' },
  },

  {
    // Tests pass wrong types on purpose, and read a value only to track it or to check its type.
    files: tests,
    rules: {
      '@typescript-eslint/no-explicit-any': 'off',
      '@typescript-eslint/no-unused-expressions': 'off',
      'no-empty-pattern': ['error', { allowObjectPatternsAsParameters: true }],
    },
  },
);
