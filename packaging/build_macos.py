"""The macOS disk image. Run on its own, on any system, it checks the pinned wheels.

The app is signed if MACOS_SIGNING_IDENTITY names a Developer ID in the keychain, and notarised if
APPLE_ID, APPLE_TEAM_ID and APPLE_APP_PASSWORD are set too.
"""

import shutil
import sys
import sysconfig
import tempfile
from collections.abc import Mapping
from pathlib import Path

import macos_binaries
from build_steps import BUILD, DIST, PACKAGING, VERSION, Command, requirements, run, wheels_for

OLDEST_MACOS = "12.3"  # SciPy's binaries need it, although their wheel is named for 12.0.
_WHEEL_PLATFORM = f"macosx_{OLDEST_MACOS.partition('.')[0]}_0_arm64"
# hdiutil now and then finds its own new volume busy, while macOS scans it.
_ATTEMPTS = {"hdiutil": 5}
ENTITLEMENTS = PACKAGING / "entitlements.plist"
_NOTARY = {
    "APPLE_ID": "--apple-id",
    "APPLE_TEAM_ID": "--team-id",
    "APPLE_APP_PASSWORD": "--password",
}


def info_plist(version: str) -> dict[str, str | bool]:
    return {
        "CFBundleIdentifier": "app.pension-desk",
        "CFBundleName": "Pension Desk",
        "CFBundleDisplayName": "Pension Desk",
        "CFBundleShortVersionString": version,
        "CFBundleVersion": version,
        "LSMinimumSystemVersion": OLDEST_MACOS,
        "LSApplicationCategoryType": "public.app-category.finance",
        "NSHighResolutionCapable": True,
        "NSRequiresAquaSystemAppearance": False,
    }


def commands(app: Path, image: Path, settings: Mapping[str, str]) -> list[Command]:
    identity = settings.get("MACOS_SIGNING_IDENTITY")
    given = {option: settings[name] for name, option in _NOTARY.items() if settings.get(name)}
    if given and not (identity and len(given) == len(_NOTARY)):
        sys.exit(f"Notarising needs MACOS_SIGNING_IDENTITY and all of {', '.join(_NOTARY)}.")
    # Without an identity the signature is ad hoc, which the hardened runtime would refuse.
    signing = ["--timestamp", "--sign", identity] if identity else ["--sign", "-"]
    hardened: Command = ["--options", "runtime", "--entitlements", ENTITLEMENTS] if identity else []
    contents = BUILD / "disk-image"
    steps: list[Command] = [
        ["codesign", "--force", "--deep", *hardened, *signing, app],
        ["codesign", "--verify", "--deep", "--strict", app],
        ["rm", "-rf", contents],
        ["ditto", app, contents / app.name],
        ["ln", "-s", "/Applications", contents / "Applications"],
        [
            "hdiutil",
            "create",
            "-ov",
            "-format",
            "ULMO",
            "-volname",
            "Pension Desk",
            "-srcfolder",
            contents,
            image,
        ],
    ]
    if identity:
        steps.append(["codesign", "--force", *signing, image])
    if given:
        credentials = [word for pair in given.items() for word in pair]
        steps.append(["xcrun", "notarytool", "submit", image, "--wait", *credentials])
        steps.append(["xcrun", "stapler", "staple", image])  # It fails if Apple refused the app.
    return steps


def make_disk_image(app: Path, settings: Mapping[str, str]) -> Path:
    image = DIST / f"pension-desk-{VERSION}-macos-arm64.dmg"
    macos_binaries.check(app, OLDEST_MACOS)
    for command in commands(app, image, settings):
        run(*command, attempts=_ATTEMPTS.get(str(command[0]), 1))
    return image


def download_wheels(folder: Path) -> list[Path]:
    """Those for the oldest macOS. Left to itself, pip takes the newest that the builder can run."""
    shutil.rmtree(folder, ignore_errors=True)
    options = wheels_for(_WHEEL_PLATFORM, sysconfig.get_python_version())
    pip = (sys.executable, "-m", "pip", "download", *options, "--dest", str(folder))
    run(*pip, "macholib", *requirements())  # PyInstaller asks for macholib only on a Mac.
    return sorted(folder.glob("*.whl"))


def check_wheels() -> None:
    with tempfile.TemporaryDirectory() as name:
        unpacked = Path(name, "unpacked")
        for wheel in download_wheels(Path(name, "wheels")):
            shutil.unpack_archive(wheel, unpacked, "zip")
        macos_binaries.check(unpacked, OLDEST_MACOS)


if __name__ == "__main__":
    check_wheels()
