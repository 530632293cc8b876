# The README's two commands, which install what they need. Then the vectors from random power-up
# states, in shards, with results to download.
name: test

on:
  push:
  pull_request:

permissions:
  contents: read

jobs:
  readme:
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0 # check-release needs the release's commit
      - run: make demo
      - run: make test
      - run: make check-release
      - uses: actions/upload-artifact@v6
        if: ${{ !cancelled() }}
        with:
          name: demo
          path: build/waves

  vectors:
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2]
    steps:
      - uses: actions/checkout@v5
      - run: make
      - run: >
          build/bin/bdled-sim run vectors --strict --seed ${{ github.run_number }}
          --shard ${{ matrix.shard }}/${{ strategy.job-total }}
          --junit build/results/junit.xml --report build/results/report.html
      - uses: actions/upload-artifact@v6
        if: ${{ !cancelled() }}
        with:
          name: vectors-${{ matrix.shard }}
          path: build/results
