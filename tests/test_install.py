"""Installing replaces none of Colab's packages."""

import tomllib

from packaging.requirements import Requirement

from tests.support.notebooks import ROOT


def test_every_dependency_admits_colabs_version():
    lines = (ROOT / ".ci" / "colab-constraints.txt").read_text("utf-8").splitlines()
    in_colab = dict(line.split("==") for line in lines if not line.startswith("#"))
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    needed = map(Requirement, project["dependencies"] + project["optional-dependencies"]["pandas"])
    shared = [requirement for requirement in needed if requirement.name in in_colab]
    assert len(shared) > 10
    assert [str(need) for need in shared if in_colab[need.name] not in need.specifier] == []
