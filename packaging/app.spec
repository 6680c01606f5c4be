# The PyInstaller spec for all three systems: a folder build. Run it through build.py.
import re
import subprocess
import sys
from pathlib import Path

ROOT, WORK = Path(SPECPATH).parent, Path(workpath)
sys.path[:0] = [str(ROOT), SPECPATH]

import bundle_contents
import icons
from build_macos import info_plist
from core import __version__
from core.cli.licences import BUNDLED, notices

modules = bundle_contents.own_modules()
(WORK / BUNDLED.name).write_text(notices(), encoding="utf-8")
kernels = WORK / "kernels"
subprocess.run([sys.executable, ROOT / "packaging" / "compile_kernels.py", kernels], check=True)
icon = icons.write_for(sys.platform, WORK)

analysis = Analysis(
    [str(ROOT / "main.py")],
    pathex=[str(ROOT)],
    datas=[
        *bundle_contents.resource_files(),
        (str(WORK / BUNDLED.name), "resources/licences"),
        (str(kernels), "resources/kernels"),
    ],
    hiddenimports=modules,  # Curves are imported by name.
    runtime_hooks=[str(ROOT / "packaging" / "read_program_once.py")] if sys.platform == "win32" else [],
    excludes=bundle_contents.UNUSED_MODULES,
    # numba caches a kernel only if its source is on the disk.
    module_collection_mode={name: "py" for name in modules if name.endswith("kernels")},
)
binaries = bundle_contents.needed_files(analysis.binaries)
datas = bundle_contents.with_slim_locales(bundle_contents.needed_files(analysis.datas), WORK)
archive = PYZ(analysis.pure)


def program(name, console):
    return EXE(
        archive,
        analysis.scripts,
        exclude_binaries=True,
        name=name,
        console=console,
        icon=icon,
        version=version_details(name) if sys.platform == "win32" else None,
        upx=False,
    )


def version_details(name):
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, re.findall(r"\d+", __version__)[:3]), 0)
    texts = {
        "ProductName": "Pension Desk",
        "FileDescription": "Pension Desk",
        "ProductVersion": __version__,
        "FileVersion": __version__,
        "OriginalFilename": f"{name}.exe",
    }
    table = info.StringTable("040904B0", [info.StringStruct(*item) for item in texts.items()])
    language = info.VarFileInfo([info.VarStruct("Translation", [0x409, 1200])])
    return info.VSVersionInfo(info.FixedFileInfo(numbers, numbers), [info.StringFileInfo([table]), language])


programs = [program("pension-desk", console=sys.platform != "darwin")]
if sys.platform == "win32":  # There, a program either has a console or cannot print.
    programs.append(program("pension-desk-window", console=False))
folder = COLLECT(*programs, binaries, datas, name="pension-desk", upx=False)

if sys.platform == "darwin":
    details = info_plist(__version__)
    BUNDLE(
        folder,
        name="Pension Desk.app",
        icon=icon,
        bundle_identifier=details["CFBundleIdentifier"],
        info_plist=details,
    )
