# Builds the three bundles and runs the self-check on each. This workflow has not been run.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # A bundle needs a glibc as new as its builder's, so Debian 12 builds it.
          - { system: ubuntu-24.04, container: "python:3.11-bookworm" }
          - { system: windows-2022 }
          - { system: macos-15 }
    runs-on: ${{ matrix.system }}
    container: ${{ matrix.container || '' }}
    env:
      HAS_CERTIFICATE: ${{ secrets.MACOS_CERTIFICATE != '' }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        if: runner.os != 'Linux'
        with:
          python-version: "3.11"

      - name: Install an X server
        if: runner.os == 'Linux'
        run: apt-get update && apt-get install -y --no-install-recommends xvfb xauth
      - name: Install NSIS
        if: runner.os == 'Windows'
        run: choco install nsis --no-progress
      - name: Import the signing certificate
        if: runner.os == 'macOS' && env.HAS_CERTIFICATE == 'true'
        env:
          CERTIFICATE: ${{ secrets.MACOS_CERTIFICATE }}
          PASSWORD: ${{ secrets.MACOS_CERTIFICATE_PASSWORD }}
        run: |
          keychain="$RUNNER_TEMP/signing.keychain-db"
          echo "$CERTIFICATE" | base64 --decode > "$RUNNER_TEMP/certificate.p12"
          security create-keychain -p "$PASSWORD" "$keychain"
          security set-keychain-settings -lut 7200 "$keychain"
          security unlock-keychain -p "$PASSWORD" "$keychain"
          security import "$RUNNER_TEMP/certificate.p12" -P "$PASSWORD" -k "$keychain" -T /usr/bin/codesign
          security set-key-partition-list -S apple-tool:,apple: -k "$PASSWORD" "$keychain"
          security list-keychains -d user -s "$keychain"

      - name: Build
        run: python packaging/build.py
        timeout-minutes: 90
        env:
          MACOS_SIGNING_IDENTITY: ${{ runner.os == 'macOS' && secrets.MACOS_SIGNING_IDENTITY || '' }}
          APPLE_ID: ${{ runner.os == 'macOS' && secrets.APPLE_ID || '' }}
          APPLE_TEAM_ID: ${{ runner.os == 'macOS' && secrets.APPLE_TEAM_ID || '' }}
          APPLE_APP_PASSWORD: ${{ runner.os == 'macOS' && secrets.APPLE_APP_PASSWORD || '' }}

      - name: Self-check on Linux
        if: runner.os == 'Linux'
        run: python packaging/try_bundle.py
        timeout-minutes: 20
      - name: Self-check on Windows, from the installed copy
        if: runner.os == 'Windows'
        run: |
          $setup = Start-Process (Get-Item dist\*-setup.exe) /S -Wait -PassThru
          if ($setup.ExitCode) { exit $setup.ExitCode }
          & "$env:LOCALAPPDATA\Programs\Pension Desk\pension-desk.exe" check
        timeout-minutes: 20
      - name: Self-check on macOS
        if: runner.os == 'macOS'
        run: '"dist/Pension Desk.app/Contents/MacOS/pension-desk" check'
        timeout-minutes: 20

      - uses: actions/upload-artifact@v6
        with:
          name: ${{ runner.os }}
          path: dist/pension-desk-*
          if-no-files-found: error
          overwrite: true

  # It takes the bundles that passed. Running a failed build again adds its bundle to the draft.
  draft:
    if: ${{ !cancelled() && github.ref_type == 'tag' }}
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          merge-multiple: true
      - name: Draft the release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          for system in linux windows macos; do
            ls pension-desk-*-$system-* || echo "::warning::The release has no bundle for $system."
          done
          ls pension-desk-* > /dev/null
          gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --draft --notes ""
          gh release upload "$GITHUB_REF_NAME" pension-desk-* --clobber
