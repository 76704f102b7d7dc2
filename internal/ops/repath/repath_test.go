package repath

import "testing"

func TestMapping(t *testing.T) {
	m, err := NewMapping(map[string]string{
		`D:\Work`: ".", "D:/Work/lib/": "shared", "omniverse://old": "omniverse://new/", "./tex": "tex/4k", "/mnt": "/mnt/nas",
	})
	if err != nil {
		t.Fatal(err)
	}
	for written, want := range map[string]string{
		`d:\work\geo\a.usd`:        "./a.usd",
		"D:/Work/lib/t.<UDIM>.png": "../shared/t.<UDIM>.png",
		"D:/Workshop/a.png":        "",
		"omniverse://old/a.usd":    "omniverse://new/a.usd",
		"omniverse://older/a.usd":  "",
		"./tex/a.png":              "../tex/4k/a.png",
		"../tex/4k/a.png":          "",
		"/mnt/a.png":               "/mnt/nas/a.png",
		"/mnt/nas/a.png":           "",
	} {
		if got, ok := m.Apply(written, "geo", "."); ok != (want != "") || ok && got != want {
			t.Errorf("%s becomes %s (%t), want %s", written, got, ok, want)
		}
	}
	if got, ok := m.Apply("./tex/4k/a.png", ".", "."); ok {
		t.Errorf("a mapped path is mapped again, to %s", got)
	}
}

func TestRespell(t *testing.T) {
	for _, c := range []struct{ expression, old, path, want string }{
		{"`\"../looks/${L}.png\"`", "../looks/oak.png", "./external/looks/oak.png", "`\"./external/looks/${L}.png\"`"},
		{"`\"../looks/${L}.png\"`", "../looks/\x00.png", "./it's $/\x00.png", "`\"./it\\'s \\$/${L}.png\"`"},
		{"`if(eq(${L}, 'a'), 'a.png', '../b.png')`", "a.png", "./a.png", "`if(eq(${L}, 'a'), './a.png', '../b.png')`"},
		{"`'C:\\\\t\\\\${L}\\\\a.png'`", `C:\t\oak\a.png`, "./t/oak/a.png", "`'./t/${L}/a.png'`"},
		{"`'${DIR}/a.png'`", "tex/a.png", "./tex/a.png", "`'./${DIR}/a.png'`"},
		{"`'${DIR}/a.png'`", "../tex/a.png", "./external/tex/a.png", ""},
		{"`'${FILE}'`", "a.png", "./a.png", ""},
		{"`'./${", "./a.png", "./b/a.png", ""},
	} {
		if got, ok := Respell(c.expression, c.old, c.path); ok != (c.want != "") || ok && got != c.want {
			t.Errorf("%s gives %s (%t), want %s", c.expression, got, ok, c.want)
		}
	}
}
