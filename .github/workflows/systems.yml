# Tests on real Windows and macOS, and builds and tries both installers.
name: Systems
on: [push, pull_request, workflow_dispatch]
permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        system: [windows-latest, macos-latest]
        python: ["3.11", "3.13"]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - run: python -m pip install -e ".[dev]"
      - run: python -m pytest -n auto
      - run: magpen demo --headless
      - run: python -m build --wheel

  linux:
    runs-on: ubuntu-22.04 # the archive runs on a C library as new as this one, or newer
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: make app-linux
      - run: sudo packaging/try-linux
      - uses: actions/upload-artifact@v4
        with:
          name: linux
          path: dist/*linux*.tar.*

  windows:
    runs-on: windows-latest
    timeout-minutes: 45
    env:
      RELEASE: 3.13.1
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ env.RELEASE }}
      - name: Fetch NSIS and the embeddable Python
        run: |
          choco install nsis --yes --no-progress
          Add-Content $env:GITHUB_PATH "${env:ProgramFiles(x86)}\NSIS"
          Invoke-WebRequest "https://www.python.org/ftp/python/$env:RELEASE/python-$env:RELEASE-embed-amd64.zip" -OutFile embeddable.zip
      - run: python -m pip install -e ".[installers]"
      - run: python packaging/make_app.py windows embeddable.zip
      - name: Install, draw, speak, upgrade and uninstall
        run: |
          $PSNativeCommandUseErrorActionPreference = $true
          $setup = (Get-Item dist\*.exe).FullName
          $app = "$env:RUNNER_TEMP\École 学校"
          Start-Process $setup "/S /D=$app" -Wait
          $drawn = & "$app\magpen.cmd" demo --headless --learner Ada --json | ConvertFrom-Json
          if (-not ($drawn.saved -and $drawn.strength -gt 0)) { throw "The demo was not guided and saved." }
          & "$app\magpen.cmd" speech save "Who is drawing?" who.wav
          New-Item "$app\magpen-runtime\stale.py"
          Start-Process $setup /S -Wait
          if (Test-Path "$app\magpen-runtime\stale.py") { throw "The upgrade left a file behind." }
          & "$app\magpen.cmd" history --learner Ada
          Start-Process "$app\uninstall-magpen.exe" /S -Wait
          if (Test-Path "$app\magpen-runtime") { throw "The app is still there." }
          if (-not (Test-Path "$env:LOCALAPPDATA\magpen-trainer\progress.sqlite")) { throw "The data has gone." }
      - uses: actions/upload-artifact@v4
        with:
          name: windows
          path: dist/*.exe
