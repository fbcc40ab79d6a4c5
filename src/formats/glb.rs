//! Binary glTF 2.0. Meshes and pictures go to a scratch file as they come, as the JSON that lists them must be first.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};
use std::path::Path;

use serde_json::{Value, json};

const UNSIGNED_SHORT: u32 = 5123;
const UNSIGNED_INT: u32 = 5125;
const FLOAT: u32 = 5126;
const LINEAR: u32 = 9729;
const LINEAR_MIPMAP_LINEAR: u32 = 9987;
const CLAMP_TO_EDGE: u32 = 33071;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;
const INSTANCING: &str = "EXT_mesh_gpu_instancing";

/// Triangles that run counter-clockwise, in metres with +Y up.
#[derive(Default)]
pub struct Mesh {
    pub positions: Vec<[f32; 3]>,
    /// Of length 1.
    pub normals: Vec<[f32; 3]>,
    /// Empty if there is no texture.
    pub texture_places: Vec<[f32; 2]>,
    pub triangles: Vec<[u32; 3]>,
}

impl Mesh {
    /// For each vertex, the sum of its triangles' normals, each as long as twice its area.
    pub fn summed_normals(&self) -> Vec<[f64; 3]> {
        let mut sums = vec![[0.0; 3]; self.positions.len()];
        for triangle in &self.triangles {
            let [a, b, c] = triangle.map(|corner| self.positions[corner as usize].map(f64::from));
            let cross = |i: usize, j: usize| (b[i] - a[i]) * (c[j] - a[j]) - (b[j] - a[j]) * (c[i] - a[i]);
            let normal = [cross(1, 2), cross(2, 0), cross(0, 1)];
            triangle.iter().for_each(|&corner| (0..3).for_each(|axis| sums[corner as usize][axis] += normal[axis]));
        }
        sums
    }
}

/// `vector` at length 1.
pub fn unit(vector: [f64; 3]) -> [f64; 3] {
    let length = vector.iter().map(|part| part * part).sum::<f64>().sqrt();
    if length > 0.0 { vector.map(|part| part / length) } else { [0.0, 1.0, 0.0] }
}

/// A surface that is not metal.
pub struct Material {
    pub name: &'static str,
    /// Linear RGB, and opacity.
    pub colour: [f64; 4],
    pub roughness: f64,
    /// From [`Glb::texture`].
    pub texture: Option<usize>,
}

/// One copy of a mesh.
pub struct Instance {
    pub translation: [f32; 3],
    /// A quaternion, with W last.
    pub rotation: [f32; 4],
    pub scale: [f32; 3],
}

/// A scene in the making.
pub struct Glb {
    data: BufWriter<File>,
    lists: BTreeMap<&'static str, Vec<Value>>,
    /// The nodes that have no parent.
    roots: Vec<usize>,
}

impl Glb {
    /// Starts a scene whose scratch file lies in `folder`, with no name.
    pub fn new(folder: &Path) -> io::Result<Self> {
        Ok(Self { data: BufWriter::new(tempfile::tempfile_in(folder)?), lists: BTreeMap::new(), roots: Vec::new() })
    }

    fn push(&mut self, list: &'static str, item: Value) -> usize {
        let list = self.lists.entry(list).or_default();
        list.push(item);
        list.len() - 1
    }

    fn view(&mut self, target: Option<u32>, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<usize> {
        let start = self.data.stream_position()?;
        write(&mut self.data)?;
        let end = self.data.stream_position()?;
        length(end)?;
        self.data.write_all(&[0; 3][..(end.next_multiple_of(4) - end) as usize])?;
        let mut view = json!({"buffer": 0, "byteOffset": start, "byteLength": end - start});
        target.iter().for_each(|target| view["target"] = json!(target));
        Ok(self.push("bufferViews", view))
    }

    /// Adds the PNG that `write` makes.
    pub fn texture(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<usize> {
        let view = self.view(None, write)?;
        let image = self.push("images", json!({"bufferView": view, "mimeType": "image/png"}));
        let sampler = json!({
            "magFilter": LINEAR, "minFilter": LINEAR_MIPMAP_LINEAR, "wrapS": CLAMP_TO_EDGE, "wrapT": CLAMP_TO_EDGE,
        });
        self.lists.insert("samplers", vec![sampler]);
        Ok(self.push("textures", json!({"source": image, "sampler": 0})))
    }

    /// Adds a material, for [`Glb::node`].
    pub fn material(&mut self, Material { name, colour, roughness, texture }: Material) -> usize {
        let mut surface = json!({"baseColorFactor": colour, "metallicFactor": 0, "roughnessFactor": roughness});
        texture.iter().for_each(|index| surface["baseColorTexture"] = json!({"index": index}));
        let mode = if colour[3] < 1.0 { "BLEND" } else { "OPAQUE" };
        self.push("materials", json!({"name": name, "pbrMetallicRoughness": surface, "alphaMode": mode}))
    }

    fn attribute<const N: usize>(&mut self, values: &[[f32; N]]) -> io::Result<usize> {
        self.accessor(Some(ARRAY_BUFFER), values)
    }

    fn accessor<const N: usize>(&mut self, target: Option<u32>, values: &[[f32; N]]) -> io::Result<usize> {
        let bytes: Vec<_> = values.as_flattened().iter().map(|value| value.to_le_bytes()).collect();
        let view = self.view(target, |data| data.write_all(bytes.as_flattened()))?;
        let [min, max] = [f32::min, f32::max]
            .map(|pick| (0..N).map(|axis| values.iter().map(|value| value[axis]).reduce(pick)).collect::<Vec<_>>());
        let accessor = json!({
            "bufferView": view, "componentType": FLOAT, "count": values.len(), "type": format!("VEC{N}"),
            "min": min, "max": max,
        });
        Ok(self.push("accessors", accessor))
    }

    fn primitive(&mut self, mesh: &Mesh, material: usize) -> io::Result<Value> {
        let mut attributes =
            json!({"POSITION": self.attribute(&mesh.positions)?, "NORMAL": self.attribute(&mesh.normals)?});
        if !mesh.texture_places.is_empty() {
            attributes["TEXCOORD_0"] = json!(self.attribute(&mesh.texture_places)?);
        }
        // The greatest value of an index type restarts a strip, so it cannot name a vertex.
        let (kind, width) =
            if mesh.positions.len() <= u16::MAX.into() { (UNSIGNED_SHORT, 2) } else { (UNSIGNED_INT, 4) };
        let corners = mesh.triangles.as_flattened();
        let bytes: Vec<_> = corners.iter().flat_map(|corner| corner.to_le_bytes().into_iter().take(width)).collect();
        let view = self.view(Some(ELEMENT_ARRAY_BUFFER), |data| data.write_all(&bytes))?;
        let indices = json!({"bufferView": view, "componentType": kind, "count": corners.len(), "type": "SCALAR"});
        Ok(json!({"attributes": attributes, "indices": self.push("accessors", indices), "material": material}))
    }

    fn mesh(&mut self, name: &str, parts: &[(Mesh, usize)]) -> io::Result<usize> {
        let primitives = parts.iter().map(|(mesh, material)| self.primitive(mesh, *material));
        let mesh = json!({"name": name, "primitives": primitives.collect::<io::Result<Vec<_>>>()?});
        Ok(self.push("meshes", mesh))
    }

    fn root(&mut self, node: Value) {
        let index = self.push("nodes", node);
        self.roots.push(index);
    }

    /// Adds an object made of meshes, each with its material. None may be empty.
    pub fn node(&mut self, name: &str, parts: &[(Mesh, usize)]) -> io::Result<()> {
        self.mesh(name, parts).map(|mesh| self.root(json!({"name": name, "mesh": mesh})))
    }

    /// Adds copies of such an object, as one node with an extension.
    pub fn instanced(&mut self, name: &str, parts: &[(Mesh, usize)], copies: &[Instance]) -> io::Result<()> {
        let attributes = json!({
            "TRANSLATION": self.accessor(None, &copies.iter().map(|copy| copy.translation).collect::<Vec<_>>())?,
            "ROTATION": self.accessor(None, &copies.iter().map(|copy| copy.rotation).collect::<Vec<_>>())?,
            "SCALE": self.accessor(None, &copies.iter().map(|copy| copy.scale).collect::<Vec<_>>())?,
        });
        self.lists.insert("extensionsUsed", vec![INSTANCING.into()]);
        let mesh = self.mesh(name, parts)?;
        self.root(json!({"name": name, "mesh": mesh, "extensions": {INSTANCING: {"attributes": attributes}}}));
        Ok(())
    }

    /// Adds them as a node for each, under one parent.
    pub fn repeated(&mut self, name: &str, parts: &[(Mesh, usize)], copies: &[Instance]) -> io::Result<()> {
        let mesh = self.mesh(name, parts)?;
        let child = |(index, Instance { translation, rotation, scale }): (usize, &Instance)| {
            let name = format!("{name}_{index}");
            self.push(
                "nodes",
                json!({"name": name, "mesh": mesh, "translation": translation, "rotation": rotation, "scale": scale}),
            )
        };
        let children: Vec<_> = copies.iter().enumerate().map(child).collect();
        self.root(json!({"name": name, "children": children}));
        Ok(())
    }

    /// Writes the file. `extras` describes the scene to whoever reads its JSON.
    pub fn finish(self, mut sink: impl Write, extras: Value) -> io::Result<()> {
        let mut data = self.data.into_inner()?;
        let data_bytes = data.stream_position()?;
        let mut scene: Value = self.lists.into_iter().collect();
        scene["asset"] = json!({"version": "2.0", "generator": "Landkiln", "extras": extras});
        scene["buffers"] = json!([{"byteLength": data_bytes}]);
        scene["scenes"] = json!([{"nodes": self.roots}]);
        scene["scene"] = json!(0);
        let mut text = scene.to_string().into_bytes();
        text.resize(text.len().next_multiple_of(4), b' ');
        let text_bytes = text.len() as u64;
        let header =
            [*b"glTF", 2u32.to_le_bytes(), length(28 + text_bytes + data_bytes)?, length(text_bytes)?, *b"JSON"];
        sink.write_all(&[header.as_flattened(), &text, &length(data_bytes)?, b"BIN\0"].concat())?;
        data.rewind()?;
        io::copy(&mut data, &mut sink).map(drop)
    }
}

fn length(bytes: u64) -> io::Result<[u8; 4]> {
    let too_long = |_| io::Error::other("a GLB cannot pass 4 GiB; choose a larger --error or a smaller --size");
    u32::try_from(bytes).map(u32::to_le_bytes).map_err(too_long)
}
