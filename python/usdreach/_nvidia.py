"""The plug-in for NVIDIA's USD validator. Only the validator imports this module."""

import os

import usd_validation_nvidia as validator
from usd_validation_nvidia.capabilities import Requirement

from . import Error, Finding, check

DEFINITION_NAME = "com.nvidia.simready.packaging.json"
WHOLE_PACKAGE = Requirement(
    code="usdreach.PKG.001",
    version="1.0.0",
    display_name="whole-package",
    message="A package holds every file that its roots need and no other, and its manifests tell the truth.",
)


class WholePackageChecker(validator.BaseRuleChecker):  # type: ignore[misc]  # the validator ships no types
    """Fails a package that `usdreach check` does not pass: missing or unreachable files, or an untrue BOM."""

    def CheckFormatDependency(self, dependency: validator.FormatDependency) -> None:
        if dependency.path != dependency.root_asset_path or os.path.basename(dependency.path) != DEFINITION_NAME:
            return
        try:
            report = check(dependency.path)
        except Error as error:
            self._give_up(str(error))
            return
        # The validator's command fails on an issue of any severity, so warnings and notes are left out.
        for finding in (f for package in report.packages for f in package.findings if f.severity == "error"):
            self._AddFailedCheck(message=_describe(finding), requirement=WHOLE_PACKAGE)
        if report.verdict == "incomplete":
            self._give_up("something that it needs could not be read")

    def _give_up(self, cause: str) -> None:
        # An error outlasts --exit-zero, and a failure outlasts a filter for failures.
        message = f"usdreach could not check the whole package: {cause}"
        self._AddError(message=message, requirement=WHOLE_PACKAGE)
        self._AddFailedCheck(message=message, requirement=WHOLE_PACKAGE)


def _describe(finding: Finding) -> str:
    # The place goes in the message: the validator's command crashes on an issue whose `at` is a FormatDependency.
    place = f"{finding.file}:{finding.line}:{finding.column}" if finding.line else finding.file
    return f"{place + ': ' if place else ''}{finding.message} [{finding.rule}] {finding.hint}"


class Plugin:
    def on_startup(self) -> None:
        validator.register_requirements(WHOLE_PACKAGE)(WholePackageChecker)
        validator.register_rule("usdreach")(WholePackageChecker)

    def on_shutdown(self) -> None:
        validator.unregister_rule(WholePackageChecker)
        validator.unregister_requirements(WholePackageChecker)
