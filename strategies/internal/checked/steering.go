package checked

import "polarsearch/plugins/sdk"

// NeedsSteering reports whether a task is for resiliency, and has no frame that reaches it without an evaluator.
func NeedsSteering(t *sdk.Task) bool {
	if t.Require.Resiliency() == 0 {
		return false
	}
	for i := range t.Frames() {
		if !t.Frame(i).NeedsSteering() {
			return false
		}
	}
	return true
}
