import plistlib
import re
import struct
from pathlib import Path

import build_macos
import build_steps
import bundle_contents
import icons
import pytest
from build_steps import PINS, requirements
from PySide6.QtGui import QImage

from core import __version__
from core.registry import MODELS

APP, IMAGE = Path("Pension Desk.app"), Path("out.dmg")
ARM64, INTEL = 0x0100000C, 0x01000007
SIGNING = {"MACOS_SIGNING_IDENTITY": "Developer ID Application: A firm"}
NOTARY = {"APPLE_ID": "id", "APPLE_TEAM_ID": "team", "APPLE_APP_PASSWORD": "secret"}


def issued(settings):
    return [" ".join(map(str, each)) for each in build_macos.commands(APP, IMAGE, settings)]


def test_the_property_lists_are_valid_and_allow_numbas_compiler():
    details = plistlib.loads(plistlib.dumps(build_macos.info_plist(__version__)))
    assert details["CFBundleShortVersionString"] == __version__
    entitlements = plistlib.loads(build_macos.ENTITLEMENTS.read_bytes())
    assert entitlements["com.apple.security.cs.allow-unsigned-executable-memory"]


def test_without_credentials_the_app_is_signed_ad_hoc_and_packed():
    commands = issued({"APPLE_ID": ""})
    assert commands[0] == "codesign --force --deep --sign - Pension Desk.app"
    assert commands[-1].startswith("hdiutil create")


def test_with_credentials_it_is_hardened_then_packed_notarised_and_stapled():
    first, *_, packing, signing, notarising, stapling = issued(SIGNING | NOTARY)
    assert f"--options runtime --entitlements {build_macos.ENTITLEMENTS} --timestamp" in first
    assert (packing.split()[0], signing.split()[0]) == ("hdiutil", "codesign")
    assert notarising.endswith("--wait --apple-id id --team-id team --password secret")
    assert stapling == "xcrun stapler staple out.dmg"


@pytest.mark.parametrize("settings", [NOTARY, SIGNING | {"APPLE_ID": "id"}])
def test_half_given_credentials_are_refused(settings):
    with pytest.raises(SystemExit, match="Notarising needs"):
        issued(settings)


def mach_o(major, minor, processor=ARM64):
    """A header, a command that says nothing of versions, and LC_BUILD_VERSION."""
    header = struct.pack("<8I", 0xFEEDFACF, processor, 0, 6, 2, 48, 0, 0)
    version = struct.pack("<6I", 0x32, 24, 1, major << 16 | minor << 8, 15 << 16, 0)
    return header + struct.pack("<2I16x", 0x1B, 24) + version


def universal(intel, arm):
    slices = (INTEL, 0, 48, len(intel), 0, ARM64, 0, 48 + len(intel), len(arm), 0)
    return struct.pack(">12I", 0xCAFEBABE, 2, *slices) + intel + arm


@pytest.fixture
def app(tmp_path):
    (tmp_path / "QtCore").write_bytes(universal(mach_o(14, 0, INTEL), mach_o(12, 3)))
    (tmp_path / "Info.plist").write_text("Not a binary.")
    return tmp_path


@pytest.mark.parametrize(
    ("binary", "fault"),
    [
        (mach_o(12, 4), "needs macOS 12.4"),
        (universal(mach_o(10, 9, INTEL), mach_o(14, 0)), "needs macOS 14.0"),
        (mach_o(11, 0, INTEL), "is not for Apple silicon"),
    ],
    ids=["later", "universal", "intel"],
)
def test_a_binary_that_the_oldest_mac_cannot_run_stops_the_build(app, binary, fault):
    (app / "numpy.so").write_bytes(binary)
    with pytest.raises(SystemExit, match=f"1 of 2 binaries .*\n  numpy.so {fault}"):
        build_macos.make_disk_image(app, {})


def test_a_busy_disk_image_is_tried_again_but_not_for_ever(app, monkeypatch):
    statuses = []

    def call(command, cwd):
        return statuses.pop(0) if command[0] == "hdiutil" else 0

    monkeypatch.setattr(build_steps.subprocess, "call", call)
    monkeypatch.setattr(build_steps.time, "sleep", lambda _: None)
    statuses[:] = [1, 1, 0]
    assert build_macos.make_disk_image(app, {}).suffix == ".dmg"
    assert statuses == []
    statuses[:] = [1] * 9
    with pytest.raises(SystemExit, match="hdiutil create"):
        build_macos.make_disk_image(app, {})


def test_both_icons_hold_real_images(qapp, tmp_path):
    assert QImage(icons.write_for("win32", tmp_path)).width() == 16
    content = Path(icons.write_for("darwin", tmp_path)).read_bytes()
    assert struct.unpack(">4sI", content[:8]) == (b"icns", len(content))
    assert QImage.fromData(content[content.index(b"ic10") + 8 :]).width() == 1024


def test_every_requirement_is_pinned():
    pinned = {
        line.partition("==")[0].lower().replace("_", "-") for line in PINS.read_text().split()
    }
    assert {re.split("[<>=]", each)[0].lower() for each in requirements()} <= pinned


def test_the_bundle_holds_every_model_and_drops_only_unused_qt():
    assert {model.steps().present.__module__ for model in MODELS} <= set(
        bundle_contents.own_modules()
    )
    kept = ["PySide6/plugins/platforms/qwindows.dll", "PySide6/Qt/plugins/imageformats/libqsvg.so"]
    entries = [(name, "", "") for name in (*kept, "PySide6/Qt6Quick.dll")]
    assert [name for name, *_ in bundle_contents.needed_files(entries)] == kept
