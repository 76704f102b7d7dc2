package mdl

import (
	"strings"
	"sync"
)

// isStandardModule reports whether the compiler itself holds the module at path.
func isStandardModule(path string) bool {
	switch path {
	case "anno", "base", "debug", "df", "limits", "math", "nvidia/baking", "scene", "state", "std", "tex":
		return true
	}
	return false
}

// IsRuntimeModule reports whether Omniverse Kit or Isaac Sim ships file, a path from a search root without a
// leading slash, such as "OmniPBR.mdl" or "nvidia/core_definitions.mdl". Letter case does not count.
func IsRuntimeModule(file string) bool {
	name, isModule := strings.CutSuffix(strings.ToLower(file), ".mdl")
	return isModule && runtimeModules()[name]
}

var runtimeModules = sync.OnceValue(func() map[string]bool {
	modules := map[string]bool{}
	for name := range strings.FieldsSeq(strings.ToLower(runtimeModuleNames)) {
		modules[name] = true
	}
	return modules
})

// runtimeModuleNames joins the sets of Kit 110 and of the releases of 2024.
const runtimeModuleNames = `
OmniPBR OmniPBRBase OmniPBR_Opacity OmniPBR_ClearCoat OmniPBR_ClearCoat_Opacity
OmniGlass OmniGlass_Opacity OmniEmissive OmniHair OmniHairPresets OmniVolumeDensity OmniVolumeNoise
OmniSurface OmniSurfaceBlend OmniSurfaceLite OmniSurfacePresets
OmniSurface/OmniHairBase OmniSurface/OmniImage OmniSurface/OmniShared
OmniSurface/OmniSurfaceBase OmniSurface/OmniSurfaceBlendBase OmniSurface/OmniSurfaceLiteBase
OmniUe4Base OmniUe4Function OmniUe4FunctionExtension17 OmniUe4Subsurface OmniUe4Translucent
SimPBR SimPBR_Model SimPBR_Translucent UsdPreviewSurface gltf/pbr baking_annotations
AperturePBR AperturePBR_Opacity AperturePBR_ThinOpaque AperturePBR_ThinTranslucent AperturePBR_Translucent
DebugWhite DebugWhiteEmissive Default MdlStates architectural environment omni_light
ad_3dsmax_maps ad_3dsmax_materials vray_maps vray_materials
adobe/anisotropy adobe/annotations adobe/convert adobe/materials adobe/mtl adobe/util adobe/volume
nvidia/aux_definitions nvidia/core_definitions nvidia/support_definitions nvidia/axf_importer/axf_importer
nvidia/digital_human_tech/color_correct nvidia/digital_human_tech/random_value
materialx/cm materialx/core materialx/hsv materialx/noise materialx/sampling materialx/swizzle
materialx/stdlib materialx/stdlib_1_6 materialx/stdlib_1_7 materialx/stdlib_1_8 materialx/stdlib_1_9
materialx/stdlib_1_10
materialx/pbrlib materialx/pbrlib_1_6 materialx/pbrlib_1_7 materialx/pbrlib_1_8 materialx/pbrlib_1_9
materialx/pbrlib_1_10
`
