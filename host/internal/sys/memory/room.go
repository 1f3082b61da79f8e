package memory

import "runtime"

// MakeRoom collects the garbage before a step that takes so many bytes at once, if they are many.
// The collector would else begin only after that allocation, when the last step's memory is still there beside it.
func MakeRoom(bytes int64) {
	if bytes >= slackBytes {
		runtime.GC()
	}
}
