package usda

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestClassifiersAgreeWithTheTable(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	text := make([]byte, bulkBlocks*blockBytes)
	want := make([]classes, bulkBlocks)
	for i := range text {
		text[i] = byte(random.IntN(256))
		b := &want[i/blockBytes]
		for bit, mask := range []*uint64{&b.blank, &b.close, &b.open, &b.comma, &b.exponent, &b.sign, &b.dot, &b.digit} {
			*mask |= uint64(classOf[text[i]]>>bit&1) << (i % blockBytes)
		}
	}
	for name, classifier := range map[string]func([]byte, []classes) bool{"native": classify, "portable": classifyPortably} {
		got := make([]classes, bulkBlocks)
		classifier(text, got)
		for i := range got {
			if got[i] != want[i] {
				t.Fatalf("%s: block %d is %x, want %x", name, i, got[i], want[i])
			}
		}
	}
}

var arrayTypes = []string{"float", "float2", "float3", "quatf", "int", "int3", "uint", "int64", "bool"}

func plainElements(random *rand.Rand, t valueType, count int) string {
	numbers := []string{"0", "7", "42", "123456789"}
	if !t.kind.isInteger() {
		numbers = append(numbers, "-1.5", "0.0000123", "2e5", "1.25E-07", "-3e+10", "12345678901234")
	}
	var text strings.Builder
	for range count {
		parts := make([]string, max(1, t.width))
		for i := range parts {
			parts[i] = numbers[random.IntN(len(numbers))]
		}
		element := strings.Join(parts, ", ")
		if t.width > 0 {
			element = "(" + element + ")"
		}
		text.WriteString(element + []string{",", ", ", ",\r\n\t"}[random.IntN(3)])
	}
	return text.String()
}

func TestBulkCheckSkipsPlainArrays(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, name := range arrayTypes {
		kind := typeNamed([]byte(name))
		p := parser{scanner: scanner{buf: []byte(plainElements(random, kind, 2000) + "]")}, bulk: new([1 + bulkBlocks]classes)}
		if p.skipPlainElements(kind); len(p.buf)-p.pos > 3*blockBytes || p.buf[p.pos-1] != ',' {
			t.Errorf("%s: stopped at byte %d of %d", name, p.pos, len(p.buf))
		}
	}
}

// The helper read fails if the bulk check and the parser alone give different answers.
func TestBulkCheckHidesNoFault(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	damage := []string{"", ",", "(", ")", "[", "]", ".", "-", "+", "e", " ", "\n", "9", "9999999999", "x", "@a@", "/**/", "1, ", "nan"}
	const runs = 5000
	refused := 0
	for range runs {
		name := arrayTypes[random.IntN(len(arrayTypes))]
		elements := plainElements(random, typeNamed([]byte(name)), 20)
		at := random.IntN(len(elements))
		elements = elements[:at] + damage[random.IntN(len(damage))] + elements[at+random.IntN(2):]
		if _, fault := read(t, inPrim(fmt.Sprintf("%s[] a = [%s]\nasset b = @b@%64s", name, elements, ""))); fault != nil {
			refused++
		}
	}
	if refused < runs/4 || refused > runs*9/10 {
		t.Errorf("%d of %d damaged arrays are refused: the test no longer tries both outcomes", refused, runs)
	}
}
