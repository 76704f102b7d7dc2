package usdlayer

import (
	"math"

	"github.com/usdreach/usdreach/asset"
)

// MaxClipPairs bounds the entries of active and times that one layer keeps: 64 MiB.
const MaxClipPairs = 4 << 20

// ClipKey is a field of a clip set, as a layer must spell it.
type ClipKey struct {
	Field      asset.ClipField
	Type, Name string
}

// ClipKeys lists the fields that the readers give.
var ClipKeys = [...]ClipKey{
	{asset.ClipAssetPaths, "asset[]", "assetPaths"},
	{asset.ClipManifest, "asset", "manifestAssetPath"},
	{asset.ClipTemplatePath, "string", "templateAssetPath"},
	{asset.ClipStart, "double", "templateStartTime"},
	{asset.ClipEnd, "double", "templateEndTime"},
	{asset.ClipStride, "double", "templateStride"},
	{asset.ClipOffset, "double", "templateActiveOffset"},
	{asset.ClipPrimPath, "string", "primPath"},
	{asset.ClipActive, "double2[]", "active"},
	{asset.ClipTimes, "double2[]", "times"},
}

// ClipKeyNamed returns the field of a name, or the zero ClipKey.
func ClipKeyNamed(name []byte) ClipKey {
	for _, key := range ClipKeys {
		if key.Name == string(name) {
			return key
		}
	}
	return ClipKey{}
}

// ClipValue is the value of one field. Its type says which part counts.
type ClipValue struct {
	Type   string // as a layer spells it, or "" if no field has that type
	Refs   asset.Span
	Count  int
	Number float64
	Text   string
	Pairs  [][2]float64
}

// SetClipField gives a field its value, in place of any earlier one.
func SetClipField(set *asset.ClipSet, key ClipKey, value ClipValue) {
	switch {
	case value.Type == key.Type:
		set.Has, set.Mistyped = set.Has|key.Field, set.Mistyped&^key.Field
	case key.Field == asset.ClipTemplatePath && value.Type == "token":
		set.Has, set.Mistyped = set.Has&^key.Field, set.Mistyped|key.Field
	default:
		set.Has, set.Mistyped, value = set.Has&^key.Field, set.Mistyped|key.Field, ClipValue{}
	}
	switch key.Field {
	case asset.ClipAssetPaths:
		set.AssetPaths, set.Count = value.Refs, value.Count
	case asset.ClipManifest:
		set.Manifest = value.Refs
	case asset.ClipTemplatePath:
		set.Template = value.Refs
	case asset.ClipStart:
		set.Start = value.Number
	case asset.ClipEnd:
		set.End = value.Number
	case asset.ClipStride:
		set.Stride = value.Number
	case asset.ClipOffset:
		set.Offset = value.Number
	case asset.ClipPrimPath:
		set.PrimPath = value.Text
	case asset.ClipActive:
		set.Active = value.Pairs
	case asset.ClipTimes:
		set.Times = value.Pairs
	}
}

// MoveSpans renumbers a set's runs of Refs.
func MoveSpans(set *asset.ClipSet, moved func(index int) int) {
	for _, span := range [...]*asset.Span{&set.AssetPaths, &set.Manifest, &set.Template} {
		if span.From < span.To {
			*span = asset.Span{From: moved(span.From), To: moved(span.To)}
		}
		if span.From >= span.To {
			*span = asset.Span{}
		}
	}
}

// AddClipSet keeps a set whose Refs have been added, and answers as Add does.
func (c *Collector) AddClipSet(set asset.ClipSet) (exceeded string) {
	const ownBytes = 224
	const whole = asset.ClipStart | asset.ClipEnd | asset.ClipStride
	finite := math.Abs(set.Start)+math.Abs(set.End)+math.Abs(set.Stride) < math.Inf(1)
	if set.Template.From < set.Template.To && set.Has&whole == whole && finite {
		c.Layer.Refs[set.Template.From].Clip = &asset.ClipRange{Start: set.Start, End: set.End, Stride: set.Stride}
	}
	c.Layer.Clips = append(c.Layer.Clips, set)
	return c.Charge(ownBytes + len(set.Site) + len(set.Name) + len(set.PrimPath))
}

// RoomForPairs counts entries of active or times, and reports whether to keep them.
func (c *Collector) RoomForPairs(count int64) bool {
	if count > MaxClipPairs-c.clipPairs {
		return false
	}
	c.clipPairs += count
	return true
}
