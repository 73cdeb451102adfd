"""What pyproject.toml cannot say: the data folders at the top of the repository ship inside the package."""

from setuptools import find_packages, setup

SHIPPED = {f"dispatch.shipped.{folder}": folder for folder in ("grammar", "rules", "stations", "disturbances")}

setup(
    packages=[*find_packages(include=["dispatch*"]), *SHIPPED],
    package_dir={"dispatch": "dispatch", **SHIPPED},
    package_data={"dispatch": ["py.typed", "*/assets/*"], **{package: ["*", "*/*"] for package in SHIPPED}},
    include_package_data=False,
)
