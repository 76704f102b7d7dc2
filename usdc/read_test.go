package usdc

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/usda"
)

var wantRefs = map[string][]string{
	"basic": {
		"asset ./config.ocio /", "asset ./thumbnail.png /", "asset ./slate.png /",
		"sublayer ./base.usd /", "sublayer `\"./${LOOK}.usd\"` /",
		"asset ./listed.usd /Chair", "asset ./manifest.usd /Chair", "asset ./note.png /Chair",
		"clip-template ./clip.###.usd /Chair {1 10.1 0.5}", "clip-template ./take.#.usd /Chair",
		"payload ./chair.usd:SDF_FORMAT_ARGS:lod=2 /Chair",
		"reference ./added.usd /Chair", "reference ./seat.usd /Chair", "reference ./legs.usd /Chair",
		"asset ./list.png /Chair", "asset ./tuple@2x.png /Chair", "asset ./table.png /Chair",
		"asset ./prepended.png /Chair", "asset ./prepended too.png /Chair",
		"asset ./木目.png /Chair.inputs:file", "asset ./identifier on a property.png /Chair.inputs:file",
		"asset ./quoted.png /Chair.quoted", "asset ./a.png /Chair.several", "asset ./b@2x.png /Chair.several",
		"asset ./frame.1.png /Chair.frames", "asset ./frame.3.png /Chair.frames", "asset ./set.png /Chair.sets",
		"asset ./custom.png /Chair.custom", "asset ./deep.png /Chair.material",
		"reference ./high.usd /Chair{lod=high}", "asset ./high.png /Chair{lod=high}.inVariant",
		"asset ./left.png /Chair{lod=high}Leg{side=left}.nested",
		"asset ./a.png /Inner.several", "asset ./b@2x.png /Inner.several",
	},
	"clips": {
		"asset a.usd /A", "asset b.usd /A", "asset m.usd /A", "asset one.usd /A", "clip-template t.#.usd /A",
		"clip-template c.#.usd /A{v=x} {1 9 2}", "clip-template c.#.usd /A{v=x} {1 9 2}",
	},
	"outline":  {"sublayer s.usd /", "reference a.usd /A", "reference b.usd /A", "payload p.usd /A/B{v=x}C"},
	"details":  {"asset a.png /"},
	"payloads": {"payload ./first.usd /Set", "payload ./second.usd /Set", "payload ./last.usd /Set"},
	"newest": {
		"asset ./knot.png /Rig.angle", "asset ./appended.png /Rig.maps", "asset ./written.png /Rig.maps",
		"asset ./fill.png /Rig.maps", "asset ./inserted.png /Rig.maps",
	},
}

// sameAsText fails unless a crate gives what its text gives, and returns the dependencies.
func sameAsText(t *testing.T, crate, text []byte) []string {
	t.Helper()
	got, fault := read(t, crate)
	want, err := usda.Read(bytes.NewReader(text), dottedStrings)
	if fault != nil || err != nil {
		t.Fatalf("as a crate: %v; as text: %v\n%s", fault, err, text)
	}
	summary := func(l *asset.Layer) []any {
		return []any{sorted(l.Refs), sorted(l.Mentions), l.Variables, clipSets(l), outline(l.Outline)}
	}
	if diff := cmp.Diff(summary(want), summary(got)); diff != "" {
		t.Errorf("-text +crate:\n%s\n%s", diff, text)
	}
	return sorted(got.Refs)
}

func TestEveryVersion(t *testing.T) {
	minors := map[byte]bool{}
	for _, path := range ownCrates(t) {
		t.Run(path, func(t *testing.T) {
			source, _, _ := strings.Cut(path, "-")
			crate := load(t, path)
			minors[crate[9]] = true
			want := slices.Sorted(slices.Values(wantRefs[strings.TrimPrefix(strings.ReplaceAll(source, `\`, "/"), "testdata/")]))
			// Bytes after the table of contents are ignored, and make the file one that is read in pages.
			for _, data := range [][]byte{crate, append(crate, make([]byte, smallFileBytes)...)} {
				if diff := cmp.Diff(want, sameAsText(t, data, load(t, source+".usda"))); diff != "" {
					t.Error(diff)
				}
			}
		})
	}
	if len(minors) != newestMinor-oldestMinor+1 {
		t.Errorf("testdata has only the versions %v", minors)
	}
}

func TestHeaderFaults(t *testing.T) {
	crate := string(load(t, "testdata/basic-0.8.usdc"))
	for want, data := range map[string]string{
		"the file is empty":                  "",
		"must start with PXR-USDC":           "#usda 1.0\n",
		"version 0.3.0 is obsolete":          magic + "\x00\x03" + crate[10:],
		"version 0.17.0 is newer than 0.16":  magic + "\x00\x11" + crate[10:],
		"version 1.8.0 is newer than 0.16":   magic + "\x01\x08" + crate[10:],
		"it has no table of contents":        crate[:16] + strings.Repeat("\x00", 8) + crate[24:],
		"it has no SPECS table":              strings.Replace(crate, "SPECS", "SPOCS", 1),
		"table of contents lists 4294967295": strings.Replace(crate, "\x06\x00\x00\x00\x00\x00\x00\x00TOKENS", "\xff\xff\xff\xff\x00\x00\x00\x00TOKENS", 1),
	} {
		if _, fault := read(t, []byte(data)); fault == nil || fault.Limit || !strings.Contains(fault.Message, want) {
			t.Errorf("got %v, want %s", fault, want)
		}
	}
}

func TestCutOffCrateNeverPasses(t *testing.T) {
	crate := load(t, "testdata/basic-0.8.usdc")
	for size := len(magic); size < len(crate); size++ {
		if _, fault := read(t, crate[:size]); fault == nil || !strings.Contains(fault.Message, "cut off") {
			t.Fatalf("at %d of %d bytes: %v", size, len(crate), fault)
		}
	}
	if _, err := Read(bytes.NewReader(crate), int64(len(crate))+1, asset.Options{}); err == nil {
		t.Error("a crate that is shorter than its stated size passes")
	}
}

// meter counts what is read, and fails once it has made its allowed reads.
type meter struct {
	io.ReaderAt
	reads, bytes, allowed int
}

var errBroken = errors.New("disk on fire")

func (m *meter) ReadAt(into []byte, offset int64) (int, error) {
	if m.reads++; m.allowed > 0 && m.reads > m.allowed {
		return 0, errBroken
	}
	m.bytes += len(into)
	return m.ReaderAt.ReadAt(into, offset)
}

func crateWithGeometry() []byte {
	const float3Kind, points = 24, 1 << 20
	b := newBuilder()
	geometry := b.next(float3Kind) | arrayFlag
	b.put(uint64(points), make([]byte, 12*points))
	return b.finish(b.dictionary(geometry, assetValue))
}

func TestReadsLittle(t *testing.T) {
	small, large := load(t, "testdata/basic-0.8.usdc"), crateWithGeometry()
	for _, test := range []struct {
		data         []byte
		reads, bytes int
	}{{small, 1, len(small)}, {large, 16, 4 * pageBytes}} {
		m := &meter{ReaderAt: bytes.NewReader(test.data)}
		layer, err := Read(m, int64(len(test.data)), asset.Options{})
		if err != nil || len(layer.Refs) == 0 || m.reads > test.reads || m.bytes > test.bytes {
			t.Errorf("%d bytes took %d reads of %d bytes; error %v", len(test.data), m.reads, m.bytes, err)
		}
	}
}

func TestReadErrorPassesThrough(t *testing.T) {
	data := crateWithGeometry()
	for allowed := 1; ; allowed++ {
		m := &meter{ReaderAt: bytes.NewReader(data), allowed: allowed}
		layer, err := Read(m, int64(len(data)), asset.Options{})
		if m.reads <= allowed {
			return
		}
		if layer == nil || !errors.Is(err, errBroken) {
			t.Fatalf("after %d reads: got %v, %v", allowed, layer, err)
		}
	}
}

func TestDecompressJoinsChunks(t *testing.T) {
	block := []byte{2}
	for _, part := range []string{"first ", "second"} {
		chunk := compress([]byte(part))
		block = append(binary.LittleEndian.AppendUint32(block, uint32(len(chunk))), chunk...)
	}
	into := make([]byte, 20)
	if n, ok := decompress(block, into); !ok || string(into[:n]) != "first second" {
		t.Errorf("got %q, %v", into[:n], ok)
	}
	if _, ok := decompress(block[:len(block)-1], into); ok {
		t.Error("a cut-off chunk unpacks")
	}
}
