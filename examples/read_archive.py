"""Prints each level's cloud cover and mean extinction: read_archive.py PRODUCT."""

import sys

import xarray


def main(path: str) -> None:
    product = xarray.open_dataset(path, engine="zarr" if ".zarr" in path else None)
    extinction = product["extinction"]
    cloud = extinction.where(extinction >= 1)
    cover = cloud.count(("x", "y")) / extinction.count(("x", "y"))
    profile = xarray.Dataset({"cover": cover, "extinction": cloud.mean(("x", "y"))})
    print(profile.reset_coords(drop=True).dropna("z").to_dataframe())


if __name__ == "__main__":
    main(sys.argv[1])
