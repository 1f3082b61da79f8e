package construct_test

import (
	"context"
	"fmt"
	"log"

	"polarsearch/core/construct"
)

func Example() {
	paper, err := construct.Polar(7, 1, 0, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("Construction 2:", paper.Nonlinearity())

	generator, _, _, err := construct.BestCarletFeng(context.Background(), 7)
	if err != nil {
		log.Fatal(err)
	}
	best, err := construct.CarletFeng(7, generator)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("best Carlet-Feng:", best.Nonlinearity())
	// Output:
	// Construction 2: 8026
	// best Carlet-Feng: 8090
}
