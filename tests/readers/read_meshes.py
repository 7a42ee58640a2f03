"""Reads the meshes of testdata/riveted-plate.stp with meshio, and checks their shape."""
import math
import pathlib
import sys
from collections import Counter

import meshio
import numpy

# In closed form: the drilled plate, and twice a rivet and a washer.
VOLUME = (8 * (80 * 40 - 2 * math.pi * 5.5**2)
          + 2 * math.pi * (61 / 3 + 375 + 416 / 3 + 160.5 + 5 * math.pi + 2 / 3))
BOX = [[0, 0, -6], [80, 40, 14]]
FILES = ["plate.stl", "text.stl", "plate.obj", "plate.ply", "text.ply", "plate.vtu"]


def check_shape(name: str, mesh: meshio.Mesh) -> None:
    triangles = numpy.concatenate([block.data for block in mesh.cells])
    a, b, c = (mesh.points[triangles[:, corner]].astype(float) for corner in range(3))
    volume = numpy.einsum("ij,ij", a, numpy.cross(b, c)) / 6
    assert abs(volume - VOLUME) < 1e-3 * VOLUME, f"{name}: volume {volume}, not {VOLUME}"
    box = [mesh.points.min(axis=0), mesh.points.max(axis=0)]
    assert numpy.allclose(box, BOX, atol=0.01), f"{name}: box {box}"
    if not name.endswith(".obj"):
        triangles = numpy.unique(mesh.points, axis=0, return_inverse=True)[1].ravel()[triangles]
    sides = Counter((row[k], row[k - 1]) for row in triangles.tolist() for k in range(3))
    assert all(sides[q, p] == count for (p, q), count in sides.items()), f"{name}: open"


def check_fields(mesh: meshio.Mesh) -> None:
    fields = mesh.point_data
    assert len(set(mesh.cell_data["face_id"][0])) == 18
    # Only the rivets' heads, spheres of radius 10, are above z = 10.
    head = mesh.points[:, 2] > 10.001
    centres = numpy.where(mesh.points[head, :1] < 40, [20, 20, 4], [60, 20, 4])
    assert head.any()
    assert numpy.allclose(fields["normal"][head], (mesh.points[head] - centres) / 10, atol=1e-6)
    assert numpy.allclose(fields["gaussian"][head], 0.01)
    for name in ("k1", "k2", "mean"):
        assert numpy.allclose(abs(fields[name][head]), 0.1), name


def main(folder: pathlib.Path) -> None:
    meshes = {name: meshio.read(folder / name) for name in FILES}
    for name, mesh in meshes.items():
        check_shape(name, mesh)
    check_fields(meshes["plate.vtu"])
    for name in ("plate.ply", "text.ply"):
        assert set(meshes[name].point_data["red"]) == {64, 191, 204, 230}, name
    print(f"meshio read {len(meshes)} meshes")


if __name__ == "__main__":
    main(pathlib.Path(sys.argv[1]))
