name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        node: [20, 22, 24]
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: ${{ matrix.node }}
          cache: npm
          cache-dependency-path: '**/package-lock.json'
      - name: Restore Turbo's cache
        uses: actions/cache@v6
        with:
          path: .turbo/cache
          key: turbo-${{ runner.os }}-node${{ matrix.node }}-${{ github.sha }}
          restore-keys: turbo-${{ runner.os }}-node${{ matrix.node }}-
      - name: Use the npm that wrote the lockfile
        run: npm install --global "$(node --print "require('./package.json').packageManager")"
      # The lockfiles hold the versions that run on Node 20. The frameworks' latest majors need 22.
      - run: bash .ci/run ${{ matrix.node != 20 && '--latest' || '' }}
      - name: Keep the screenshots of failed browser tests
        if: failure()
        uses: actions/upload-artifact@v7
        with:
          name: test-results-node${{ matrix.node }}
          path: '**/test-results'
          if-no-files-found: ignore
