import plistlib
import re
import struct
from pathlib import Path

import build_macos
import bundle_contents
import icons
import pytest
from build_steps import PINS, requirements
from PySide6.QtGui import QImage

from core import __version__
from core.registry import MODELS

APP, IMAGE = Path("Pension Desk.app"), Path("out.dmg")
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
