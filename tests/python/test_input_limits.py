"""Small files that announce or unpack to far too much are refused at once, in little memory."""
import json
import struct

import pytest

HUGE = 2_000_000_000


def gltf(**members):
    return json.dumps({"asset": {"version": "2.0"}, **members}).encode()


def packed_vtu(*header):
    return (b"<VTKFile type='UnstructuredGrid' compressor='vtkZLibDataCompressor'>"
            b"<Piece NumberOfPoints='4'><Points><DataArray type='Float32' format='appended'/>"
            b"</Points></Piece><AppendedData encoding='raw'>_" + struct.pack("<5I", *header))


FILES = {
    "vertices.ply": (b"ply\nformat ascii 1.0\nelement vertex %d\nend_header\n" % HUGE, "limit"),
    "triangles.obj": (b"f" + b" 1" * 20_000_003, "limit"),
    "absent.ply": (b"ply\nformat binary_big_endian 1.0\nelement vertex 50000000\nproperty float x\n"
                   b"property float y\nproperty float z\nend_header\n", "cut short"),
    "triangles.stl": (bytes(80) + struct.pack("<I", HUGE) + bytes(50), "cut short"),
    "points.vtk": (b"# vtk DataFile\n\nASCII\nDATASET POLYDATA\nPOINTS %d float\n" % HUGE, "limit"),
    "cell.vtk": (b"# vtk DataFile\n\nASCII\nDATASET POLYDATA\nPOLYGONS 1 1\n50000000", "cut short"),
    "unpacked.vtu": (packed_vtu(2, HUGE, 0, 1, 1), "limit"),
    "ratio.vtu": (packed_vtu(2, HUGE // 4, 0, 1, 1), "damaged"),
    "nested.vtu": (b"<VTKFile type='PolyData'>" + b"<a>" * 100_000, "limit"),
    "nodes.msh": (b"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n%d\n" % HUGE, "limit"),
    "no-nodes.msh": (b"$MeshFormat\n2.2 1 8\n\1\0\0\0\n$EndMeshFormat\n$Elements\n1\n"
                     + struct.pack("<3i", -1, HUGE, -1), "kind that cannot be read"),
    "tets.veg": (b"*VERTICES\n1 3\n1 0 0 0\n*ELEMENTS\nTET\n6000000 4\n", "limit"),
    "copies.gltf": (gltf(nodes=[{"mesh": 0}] * 1000, accessors=[{"count": 999_999}],
                         meshes=[{"primitives": [{"attributes": {"POSITION": 0}}]}]), "limit"),
    "nested.gltf": (gltf(nodes=[{"children": [i + 1]} for i in range(9999)] + [{}]), "limit"),
    "nested.mrk.json": (b"[" * 1_000_000, "limit"),
    "values.mrk.json": (b"[" + b"0," * 5_000_000 + b"0]", "limit"),
    "points.csv": (b"x,y,z\n" + b"1,2,3\n" * 2_000_000, "limit"),
    "cells.csv": ((b"1," * 10_000 + b"1\n") * 500, "limit"),
    "points.pp": (b"<PickedPoints>" + b"<point x='1' y='2' z='3'/>" * 100_001 + b"</PickedPoints>",
                  "limit"),
    "groups.obj": (b"".join(b"g %d\n" % i for i in range(100_001)), "limit"),
    "entities.pp": (b"<!DOCTYPE a [<!ENTITY e SYSTEM 'private.txt'>]>"
                    b"<PickedPoints><point x='1' y='2' z='3' name='&e;'/></PickedPoints>", "XML"),
}


@pytest.mark.parametrize("name", FILES)
def test_announced_size(refusal, tmp_path, name):
    content, cause = FILES[name]
    (tmp_path / name).write_bytes(content)
    assert cause in refusal(tmp_path / name)


@pytest.mark.parametrize("name, size", [("a.obj", HUGE + 1), ("a.csv", HUGE // 10)])
def test_file_size(refusal, tmp_path, name, size):
    with open(tmp_path / name, "wb") as file:
        file.truncate(size)
    assert "limit" in refusal(tmp_path / name)
