# Publishes the app on GitHub Pages. Turn it on once: Settings > Pages > Source > GitHub Actions.
name: Publish

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    env:
      # Pinned, since a newer Rust may bring lints that stop the site from being published.
      RUSTUP_TOOLCHAIN: 1.96.0
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --component clippy,rustfmt
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - uses: actions/cache@v4
        with:
          path: .tools
          key: tools-${{ runner.os }}-${{ hashFiles('scripts/setup.sh', 'Cargo.lock') }}
          restore-keys: tools-${{ runner.os }}-
      # The tests need these, and the setup script never uses sudo by itself.
      - run: sudo apt-get update && sudo apt-get install -y ffmpeg fonts-noto-core
      - run: make test
      # The tests are of a build that reaches no server. This one reaches those in the repository's variable.
      - run: make dist
        env:
          PUMZI_SERVERS: ${{ vars.PUMZI_SERVERS }}
      - uses: actions/upload-pages-artifact@v3
        with:
          path: dist

  publish:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.pages.outputs.page_url }}
    steps:
      - id: pages
        uses: actions/deploy-pages@v4
