package main

import "testing"

// BenchmarkCall has the server and the client in one process, for profiles and counts of allocations.
func BenchmarkCall(b *testing.B) {
	for work, sides := range works {
		for name, s := range sides {
			call := dial(s.serve(), s.client)
			b.Run(work+"/"+name, func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					if err := call(); !s.right(err) {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
