// Package panics lets tests see how a call that breaks a precondition ends.
package panics

import "fmt"

// Message runs call and returns the text of its panic, or "" if it returns.
func Message(call func()) (message string) {
	defer func() {
		if value := recover(); value != nil {
			message = fmt.Sprint(value)
		}
	}()
	call()
	return ""
}
