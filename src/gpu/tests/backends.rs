//! Translates shaders for Vulkan, Metal and Direct3D, and leaves the SPIR-V where `.ci/checks/gpu_compilers.py` hands
//! it to the compilers of GPUs.

use std::collections::BTreeMap;
use std::fs;

use naga::back::{hlsl, msl, spv};
use naga::proc::{BoundsCheckPolicies, BoundsCheckPolicy};
use naga::{AddressSpace, ImageClass, TypeInner};

use super::corpus::{self, Valid};
use crate::gpu::Shader;
use crate::gpu::kernel::analyse;
use crate::gpu::source::{ExpandedShader, Style};

const SPIR_V_MAGIC: u32 = 0x0723_0203;

/// Keeps more values alive than any GPU has registers: each is loaded before a loop, and used in every round of it.
const SPILLER: &str = "#read values
#write result
fn run(cell: vec2i) {
    var held: array<i32, 300>;
    #unroll I in 0..300
    held[I] = values_texel(cell + vec2i(I, 0));
    #end
    var sum = 1;
    for (var round = 0; round < cell.x; round++) {
        #unroll I in 0..300
        sum = (sum * sum) ^ held[I];
        #end
    }
    put_result(cell, sum);
}";

/// As wgpu translates for a Vulkan 1.3 driver with robust buffer and image access, which desktop drivers have.
fn spir_v_options(force_loop_bounding: bool) -> spv::Options<'static> {
    spv::Options {
        lang_version: (1, 6),
        flags: spv::WriterFlags::LABEL_VARYINGS | spv::WriterFlags::FORCE_POINT_SIZE,
        bounds_check_policies: BoundsCheckPolicies {
            index: BoundsCheckPolicy::Restrict,
            buffer: BoundsCheckPolicy::Unchecked,
            image_load: BoundsCheckPolicy::Unchecked,
            binding_array: BoundsCheckPolicy::Unchecked,
        },
        zero_initialize_workgroup_memory: spv::ZeroInitializeWorkgroupMemoryMode::Native,
        force_loop_bounding,
        ..Default::default()
    }
}

fn binding_kind(module: &naga::Module, variable: &naga::GlobalVariable) -> &'static str {
    match (variable.space, &module.types[variable.ty].inner) {
        (AddressSpace::Uniform, _) => "uniform",
        (AddressSpace::Storage { .. }, _) => "buffer",
        (_, TypeInner::Image { class: ImageClass::Sampled { .. }, .. }) => "sampled",
        (_, TypeInner::Image { class: ImageClass::Storage { .. }, .. }) => "image",
        other => panic!("no kernel binds {other:?}"),
    }
}

fn translate(Valid { module, info, .. }: &Valid) -> Result<(), Box<dyn std::error::Error>> {
    let words = spv::write_vec(module, info, &spir_v_options(true), None)?;
    assert_eq!(words[0], SPIR_V_MAGIC);

    let options = msl::Options { lang_version: (2, 1), ..Default::default() };
    let (text, mut written) = msl::write_string(module, info, &options, &msl::PipelineOptions::default())?;
    assert!(text.contains(&format!("kernel void {}(", written.entry_point_names.remove(0)?)));

    let (mut text, options, pipeline) = (String::new(), hlsl::Options::default(), hlsl::PipelineOptions::default());
    let mut written = hlsl::Writer::new(&mut text, &options, &pipeline).write(module, info, None)?;
    assert!(text.contains(&format!("void {}(", written.entry_point_names.remove(0)?)) && text.contains("[numthreads("));
    Ok(())
}

/// Fills `target/tmp/shaders/{folder}` with the SPIR-V of each shader with its constants, shaped for a GPU.
/// `index.json` lists them.
pub fn leave(folder: &str, forms: impl IntoIterator<Item = (Shader, Vec<(&'static str, i32)>)>) {
    // The tests run from `target/PROFILE/deps`.
    let folder = std::env::current_exe().unwrap().ancestors().nth(3).unwrap().join("tmp/shaders").join(folder);
    if folder.exists() {
        fs::remove_dir_all(&folder).unwrap();
    }
    fs::create_dir_all(&folder).unwrap();
    let mut index = Vec::new();
    for (shader, constants) in forms {
        let (module, info) = analyse(&ExpandedShader::expand(shader, &constants, Style::Hardware).unwrap()).unwrap();
        let words = spv::write_vec(&module, &info, &spir_v_options(!shader.is_built_in()), None).unwrap();
        let bindings: BTreeMap<_, _> = (module.global_variables.iter())
            .filter(|(handle, _)| !info.get_entry_point(0)[*handle].is_empty())
            .filter_map(|(_, variable)| Some((variable.binding?.binding, binding_kind(&module, variable))))
            .collect();
        let kernel = corpus::file_name(shader);
        let file = format!("{}-{}.spv", kernel.replace('/', "-"), index.len());
        fs::write(folder.join(&file), bytemuck::cast_slice(&words)).unwrap();
        let constants = BTreeMap::from_iter(constants);
        index.push(serde_json::json!({ "kernel": kernel, "file": file, "constants": constants, "bindings": bindings }));
    }
    assert!(!index.is_empty());
    fs::write(folder.join("index.json"), serde_json::to_vec(&index).unwrap()).unwrap();
}

#[test]
fn every_shader_translates_to_spir_v_msl_and_hlsl() {
    let files = corpus::files();
    for kernel in corpus::kernels(&files) {
        for form in corpus::forms(kernel, &files) {
            translate(&form).unwrap_or_else(|cause| panic!("{}: {cause}", kernel.name));
        }
    }
}

#[test]
fn a_shader_that_must_spill_translates_and_is_left_for_the_check_to_refuse() {
    let edges = vec![("WRAP_X", 0), ("WRAP_Y", 0), ("SPHERE", 0)];
    leave("spiller", [(Shader { name: "spiller", text: SPILLER }, edges)]);
}
