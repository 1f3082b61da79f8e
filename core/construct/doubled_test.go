package construct

import "testing"

func TestTwoCopiesOfPattersonWiedemannDoubleItsPeak(t *testing.T) {
	f := PattersonWiedemann17()
	want := 1<<PattersonWiedemannN + 2*PattersonWiedemann().Nonlinearity()
	if f.N() != 17 || f.Nonlinearity() != want {
		t.Errorf("n = %d and nonlinearity %d, want %d", f.N(), f.Nonlinearity(), want)
	}

	// A direct sum would keep the degree at 9.
	if f.Degree() != 10 {
		t.Errorf("degree %d, want 10", f.Degree())
	}
}
