#!/usr/bin/env bash
# Two independent shader compilers, lavapipe and SwiftShader, must write the same bytes: every layer of the
# built-in recipes, every kind of stage, and `erode`. So must lavapipe with any number of threads.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
lavapipe=$(ls /usr/share/vulkan/icd.d/lvp_icd*.json | head -n 1)

# on DRIVER NAME ARGUMENTS...: runs the command in a folder of that driver's own, and checks which adapter it took.
on() {
    local driver=$1 name=$2 icd=$lavapipe adapter=llvmpipe threads=2
    shift 2
    case $driver in
        swiftshader) icd=$SWIFTSHADER adapter=SwiftShader ;;
        threads-*) threads=${driver#threads-} ;;
    esac
    mkdir -p "$work/$driver"
    VK_ICD_FILENAMES=$icd VK_DRIVER_FILES=$icd LP_NUM_THREADS=$threads \
        "$LANDKILN" "$@" -o "$work/$driver/$name" --report "$work/$driver-$name.json" --quiet
    grep -q "\"adapter\": *\"$adapter" "$work/$driver-$name.json" || { echo "$name did not run on $adapter" >&2; exit 1; }
}

# same OTHER-DRIVERS NAME ARGUMENTS...
same() {
    local others=$1 name=$2
    shift 2
    on lavapipe "$name" "$@"
    for driver in $others; do
        on "$driver" "$name" "$@"
        diff -r "$work/lavapipe/$name" "$work/$driver/$name"
    done
    echo "$name: $(find "$work/lavapipe/$name" -type f | wc -l) file(s) the same on lavapipe, $others"
}

VK_ICD_FILENAMES=$SWIFTSHADER VK_DRIVER_FILES=$SWIFTSHADER "$LANDKILN" doctor --adapter SwiftShader --quiet

all=height,height16,land,pattern,map,normal,flow,water,wear,deposit,temperature,rain,wind,biome,splat,features,zones,fantasy,fantasy_svg,scatter,soil,ice
of_planet=height,height16,land,map,normal,water,temperature,rain,biome,splat,globe
of_sphere=globe,koppen,states,temperature_january,temperature_july,rain_january,rain_july
recipes=$("$LANDKILN" recipes --quiet | awk '/^[a-z]/ { print $1 }')
grep -qx island <<<"$recipes"
for recipe in $recipes; do
    text=$("$LANDKILN" recipes "$recipe")
    if grep -q '^\[\[stage\]\]' <<<"$text"; then
        # One recipe below has every landform, and SwiftShader would take minutes over each of these.
        continue
    elif [[ -z ${THOROUGH:-} && $recipe =~ ^(island|archipelago|level|planet|planet-desert|planet-lava)$ ]]; then
        # The doctor and other recipes run the same shaders.
        continue
    elif [[ $recipe = terra ]]; then
        same swiftshader terra generate terra --seed 3 --size 601 --set world.grid=256 --layers "$all,$of_sphere"
    elif grep -q '^model = "landscape"' <<<"$text"; then
        # Two detail rungs above the world grid, then a ragged size.
        same swiftshader "$recipe" generate "$recipe" --seed 3 --size 601x389 --set world.grid=256 --layers "$all"
    elif [[ $recipe = planet* ]]; then
        same swiftshader "$recipe" generate "$recipe" --seed 3 --size 301 --layers "$of_planet"
    else
        # A lattice model's default is every layer it has.
        same swiftshader "$recipe" generate "$recipe" --seed 3 --size 257x129
    fi
done
same swiftshader stages generate tests/fixtures/format-2/every-kind.toml --layers "$all"
same swiftshader drawn generate tests/fixtures/format-2/drawn.toml --layers "$all,masks,materials"
same swiftshader landforms generate tests/fixtures/format-2/landforms.toml --size 1536 --window 300,200,400,300 --layers "$all,masks"
# Cells of 2 m, with terraces, brooks and the crowns of trees.
same swiftshader fine generate --seed 3 --size 32000 --window 14000,16000,300,200 --layers height,map,flow,water,soil,splat
same swiftshader wrapped generate ising-map --seed 4 --size 130x66 --set world.wrap=both
same "threads-0 ${THOROUGH:+threads-1} threads-5" threads generate --seed 5 --size 300 --set world.grid=128 --layers "$all"
same "swiftshader threads-0 threads-5" eroded.tif erode "$work/lavapipe/four-equations/height.tif" --seed 6
