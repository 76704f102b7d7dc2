package usda

import "github.com/usdreach/usdreach/internal/format/usdlayer"

// holder is a set of the things that can have metadata. A variant counts as a prim.
type holder uint8

const (
	onLayer holder = 1 << iota
	onPrim
	onAttribute
	onRelationship

	onProperty = onAttribute | onRelationship
	onObject   = onPrim | onProperty
	onAny      = onLayer | onObject
)

// field is a metadata key that OpenUSD or one of its own plug-ins registers. On any other holder, and for any other
// key, metadata is unregistered and may have any value.
type field struct {
	on     holder
	t      valueType
	listOp bool
	role   usdlayer.Role
}

func fieldNamed(name []byte, on holder) field {
	if f := registeredField(name); f.on&on != 0 {
		if f.role == usdlayer.AssetInfo && on != onPrim {
			f.role = usdlayer.Plain
		}
		return f
	}
	return field{}
}

func registeredField(name []byte) field {
	one := func(on holder, kind valueKind) field { return field{on: on, t: valueType{kind: kind}} }
	many := func(on holder, kind valueKind) field { return field{on: on, t: valueType{kind: kind, array: true}} }
	edited := func(kind valueKind) field {
		return field{on: onPrim, t: valueType{kind: kind, array: true}, listOp: true}
	}
	special := func(on holder, role usdlayer.Role) field {
		return field{on: on, t: valueType{kind: kindDictionary}, role: role}
	}
	switch string(name) {
	case "colorConfiguration":
		return one(onLayer, kindAsset)
	case "payloadAssetDependencies":
		return many(onPrim, kindAsset)
	case "expressionVariables":
		return special(onLayer, usdlayer.Variables)
	case "assetInfo":
		return special(onObject, usdlayer.AssetInfo)
	case "clips":
		return special(onPrim, usdlayer.Clips)
	case "customLayerData", "fallbackPrimTypes":
		return one(onLayer, kindDictionary)
	case "customData", "symmetryArguments", "uiHints":
		return one(onObject, kindDictionary)
	case "sdrMetadata":
		return one(onPrim|onAttribute, kindDictionary)
	case "limits":
		return one(onAttribute, kindDictionary)
	case "documentation":
		return one(onAny, kindString)
	case "colorManagementSystem", "defaultPrim", "owner", "renderSettingsPrimPath", "sessionOwner", "upAxis":
		return one(onLayer, kindString)
	case "displayName", "prefix", "suffix", "symmetricPeer":
		return one(onObject, kindString)
	case "typeName":
		return one(onPrim, kindLabel)
	case "displayGroup", "renderType":
		return one(onProperty, kindString)
	case "colorSpace", "connectability", "constraintTargetIdentifier", "interpolation":
		return one(onAttribute, kindString)
	case "bindMaterialAs", "outputName":
		return one(onRelationship, kindString)
	case "displayGroupOrder":
		return many(onPrim, kindString)
	case "allowedTokens":
		return many(onAttribute, kindString)
	case "apiSchemas", "clipSets":
		return edited(kindLabel)
	case "inactiveIds":
		return edited(kindInt64)
	case "endFrame", "endTimeCode", "framesPerSecond", "kilogramsPerUnit", "metersPerUnit", "startFrame",
		"startTimeCode", "timeCodesPerSecond":
		return one(onLayer, kindDouble)
	case "weight":
		return one(onAttribute, kindReal)
	case "framePrecision":
		return one(onLayer, kindInt)
	case "elementSize", "unauthoredValuesIndex":
		return one(onAttribute, kindInt)
	case "arraySizeConstraint":
		return one(onAttribute, kindInt64)
	case "hasOwnedSubLayers":
		return one(onLayer, kindBool)
	case "active", "instanceable":
		return one(onPrim, kindBool)
	case "hidden":
		return one(onObject, kindBool)
	case "noLoadHint":
		return one(onRelationship, kindBool)
	}
	return field{}
}

// isInternalField reports whether OpenUSD keeps a key for what the grammar spells in another way.
func isInternalField(name []byte, on holder) bool {
	var where holder
	switch string(name) {
	case "comment":
		where = onAny
	case "primChildren", "primOrder":
		where = onLayer | onPrim
	case "layerRelocates", "subLayerOffsets":
		where = onLayer
	case "inheritPaths", "propertyOrder", "specifier", "variantSelection", "variantSetChildren", "variantSetNames":
		where = onPrim
	case "variability":
		where = onProperty
	case "connectionChildren", "connectionPaths", "typeName":
		where = onAttribute
	case "targetChildren", "targetPaths":
		where = onRelationship
	}
	return where&on != 0
}
