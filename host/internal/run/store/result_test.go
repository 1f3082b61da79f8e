package store

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"

	"polarsearch/core/family"
	"polarsearch/host/internal/sys/strictjson"
)

func TestJSONKeepsItsValue(t *testing.T) {
	want := map[string]any{"a": []any{1.0, "x,\n [", map[string]any{"b": "}", "c": []any{}}}, "d": map[string]any{"e": []any{2.0, 3.0}}}
	data, err := JSON(want)
	var got any
	if err != nil || json.Unmarshal(data, &got) != nil || !reflect.DeepEqual(got, any(want)) || !strings.Contains(string(data), `"e": [2, 3]`) {
		t.Errorf("%s (%v)", data, err)
	}
}

// FuzzResult holds that no stored result makes the check of its member panic.
func FuzzResult(f *testing.F) {
	f.Add([]byte(`{"format":1,"frame":{"family":"polar","m":2,"generator":1},"points":[[0,1,2]],"hex":"5372"}`))
	f.Add([]byte(`{"format":1,"frame":{"family":"band","m":3,"generator":1,"subgroup":"U","gap":1,"f0":1},"points":["Dw=="]}`))
	f.Add([]byte(`{"format":1,"frame":{"family":"bent","m":4,"spread":"andre","half":1,"t":12,"symmetry":2,"lines":2},"points":[[0],[1]]}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		var r Result
		if decode(data, &r, strictjson.Decode) != nil {
			return
		}
		isQuick := r.Frame.M <= 6 || r.Frame.M > family.MaxM
		if !isQuick {
			return
		}
		if _, err := r.CheckedFrame(); err == nil && len(r.Hex) != 1<<(2*r.Frame.M-2) {
			t.Errorf("%d digits pass at m = %d", len(r.Hex), r.Frame.M)
		}
	})
}
