package usda

// valueKind says which atoms a type is made of.
type valueKind uint8

const (
	// kindUnknown is for unregistered metadata and unknown attribute types. OpenUSD keeps any value as text.
	kindUnknown valueKind = iota
	kindAsset
	kindString
	kindToken
	kindPathExpression
	kindLabel // a string that cannot name a file
	kindOpaque
	kindDictionary
	kindBool
	kindDouble
	kindReal // every other floating-point type
	kindUChar
	kindInt
	kindUInt
	kindInt64
	kindUInt64
)

func (k valueKind) isNumeric() bool { return k >= kindBool }
func (k valueKind) isInteger() bool { return k >= kindUChar }

// valueType is a type's kind and shape: float3 has width 3, matrix4d has 4 rows of width 4.
type valueType struct {
	kind        valueKind
	width, rows uint8
	array       bool
}

func typeNamed(name []byte) valueType {
	switch string(name) {
	case "asset":
		return valueType{kind: kindAsset}
	case "string":
		return valueType{kind: kindString}
	case "token", "Schema":
		return valueType{kind: kindToken}
	case "pathExpression":
		return valueType{kind: kindPathExpression}
	case "opaque", "group":
		return valueType{kind: kindOpaque}
	case "bool":
		return valueType{kind: kindBool}
	case "uchar":
		return valueType{kind: kindUChar}
	case "int", "PointIndex", "EdgeIndex", "FaceIndex":
		return valueType{kind: kindInt}
	case "uint":
		return valueType{kind: kindUInt}
	case "int64":
		return valueType{kind: kindInt64}
	case "uint64":
		return valueType{kind: kindUInt64}
	case "double":
		return valueType{kind: kindDouble}
	case "half", "float", "timecode", "duration":
		return valueType{kind: kindReal}
	case "int2", "int3", "int4", "Vec2i", "Vec3i", "Vec4i":
		return valueType{kind: kindInt, width: name[3] - '0'}
	case "double2", "texCoord2d", "Vec2d":
		return valueType{kind: kindDouble, width: 2}
	case "half2", "float2", "texCoord2h", "texCoord2f", "Vec2h", "Vec2f":
		return valueType{kind: kindReal, width: 2}
	case "half3", "float3", "double3", "texCoord3h", "texCoord3f", "texCoord3d", "Vec3h", "Vec3f", "Vec3d",
		"point3h", "point3f", "point3d", "vector3h", "vector3f", "vector3d", "normal3h", "normal3f", "normal3d",
		"color3h", "color3f", "color3d",
		"Point", "PointFloat", "Normal", "NormalFloat", "Vector", "VectorFloat", "Color", "ColorFloat":
		return valueType{kind: kindReal, width: 3}
	case "half4", "float4", "double4", "color4h", "color4f", "color4d", "Vec4h", "Vec4f", "Vec4d",
		"quath", "quatf", "quatd", "Quath", "Quatf", "Quatd":
		return valueType{kind: kindReal, width: 4}
	case "matrix2d", "matrix3d", "matrix4d", "Matrix2d", "Matrix3d", "Matrix4d":
		return valueType{kind: kindReal, width: name[6] - '0', rows: name[6] - '0'}
	case "frame4d", "Frame", "Transform":
		return valueType{kind: kindReal, width: 4, rows: 4}
	}
	return valueType{}
}

// typeName reads the type that starts with word, and the space after it. The key tells apart types that read alike,
// such as point3f and float3.
func (p *parser) typeName(word []byte) (valueType, key) {
	name := p.identifierFrom(word)
	if len(name) == 0 {
		p.expected("a type")
	}
	t, spelling := typeNamed(name), keyOf(name)
	p.skip(len(name))
	spaced := p.skipInline()
	if p.peek() == '[' {
		p.skip(1)
		p.skipInline()
		p.expect(']', "] after the type's [")
		t.array, spaced = true, p.skipInline()
		spelling++
	}
	if !spaced {
		p.expected("a space and a name after the type")
	}
	return t, spelling
}

// wanted describes an atom of kind k, for messages.
func (k valueKind) wanted() string {
	switch k {
	case kindUnknown:
		return "a value"
	case kindAsset:
		return "an asset path such as @./file.png@"
	case kindString, kindToken, kindPathExpression, kindLabel:
		return "a string in quotes"
	case kindOpaque:
		return "no value, as the type is opaque"
	case kindDictionary:
		return "a dictionary in { }"
	case kindBool:
		return "true or false"
	}
	return "a number"
}
