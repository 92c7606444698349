# Four shards and one report. Save this as .github/workflows/tests.yml in a project whose
# package.json has CSTesting, from a git URL or a packed tarball. It has not been run on GitHub.
name: Browser tests

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  # Only this job reads the cache. If each shard did, another run could save newer timings between
  # two of them, and they would divide the tests differently.
  timings:
    runs-on: ubuntu-latest
    outputs:
      found: ${{ steps.cache.outputs.cache-matched-key != '' }}
    steps:
      - id: cache
        uses: actions/cache/restore@v4
        with:
          path: report/results.json
          key: cstesting-timings-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: cstesting-timings-
      - if: steps.cache.outputs.cache-matched-key != ''
        uses: actions/upload-artifact@v4
        with:
          name: timings
          path: report/results.json
          overwrite: true

  test:
    needs: timings
    runs-on: ubuntu-latest
    strategy:
      # The merge needs every shard, also after one has failed.
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci
      - if: needs.timings.outputs.found == 'true'
        uses: actions/download-artifact@v4
        with:
          name: timings
          path: timings
      # --no keeps npx from fetching an unrelated package of this name, should ours be missing.
      - run: npx --no -- cstesting --shard "$SHARD" --forbid-only $TIMINGS
        env:
          SHARD: ${{ matrix.shard }}/${{ strategy.job-total }}
          # The first run has no timings, and a missing file would be an error.
          TIMINGS: ${{ needs.timings.outputs.found == 'true' && '--timings timings/results.json' || '' }}
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: shard-${{ matrix.shard }}
          path: report/results.json
          overwrite: true

  merge:
    needs: test
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci
      - uses: actions/download-artifact@v4
        with:
          pattern: shard-*
          path: shards
      - run: npx --no -- cstesting merge-reports shards --output report
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: report
          path: report
          overwrite: true
      # Only after a run that passed: a test that times out would unbalance the next one.
      - uses: actions/cache/save@v4
        with:
          path: report/results.json
          key: cstesting-timings-${{ github.run_id }}-${{ github.run_attempt }}
