package studies

// The structs of this file are the format of a study file, which docs/studies.md describes.

type studySpec struct {
	Name  string `toml:"name"`
	Title string `toml:"title"`
	Paper string `toml:"paper"`
	About string `toml:"about"`
	gridSpec
	settingsSpec

	Errata      []string `toml:"errata"`
	Fitted      []string `toml:"fitted"`
	Recalled    []string `toml:"recalled"`
	Substitutes []string `toml:"substitutes"`

	Externals []externalSpec `toml:"external"`
	Tables    []tableSpec    `toml:"table"`
	Grids     []extraSpec    `toml:"grid"`
	Entries   []entriesSpec  `toml:"entries"`
	Claims    []claimSpec    `toml:"claim"`
	Profiles  []profileSpec  `toml:"profile"`
	Curves    []curvesSpec   `toml:"curves"`
	Surfaces  []surfaceSpec  `toml:"surface"`
}

// A gridSpec is every combination of its lists.
type gridSpec struct {
	Problems []string `toml:"problems"`
	Except   []string `toml:"except"`
	Sizes    []int    `toml:"sizes"`
	Starts   []string `toml:"starts"`
	Solvers  []string `toml:"solvers"`
}

func (g *gridSpec) given() bool {
	return len(g.Problems)+len(g.Except)+len(g.Sizes)+len(g.Starts)+len(g.Solvers) > 0
}

// A settingsSpec stands at the top of the file, and a table or grid may override its keys.
type settingsSpec struct {
	Tolerance      *float64           `toml:"tolerance"`
	MaxIterations  *int               `toml:"max_iterations"`
	MaxEvaluations *int               `toml:"max_evaluations"`
	Timeout        *float64           `toml:"timeout"`
	SolvedWhen     map[string]float64 `toml:"solved_when"`
	Seeds          *int               `toml:"seeds"`
	Params         string             `toml:"params"`
	Measures       map[string]string  `toml:"measures"`
	QuickMaxN      *int               `toml:"quick_max_n"`
	FiniteStarts   *bool              `toml:"finite_starts_only"`
}

type externalSpec struct {
	Name    string   `toml:"name"`
	Command []string `toml:"command"`
	NCP     bool     `toml:"ncp"`
	Files   []string `toml:"files"`
}

// A blockSpec is what tables and grids have in common.
type blockSpec struct {
	Name    string `toml:"name"`
	Title   string `toml:"title"`
	Caption string `toml:"caption"`
	gridSpec
	settingsSpec
}

type tableSpec struct {
	blockSpec
	Printed       string   `toml:"printed"`
	Rows          []string `toml:"rows"`
	Columns       string   `toml:"columns"`
	Judge         string   `toml:"judge"`
	RoundingLevel float64  `toml:"rounding_level"`
}

// An extraSpec is a grid of runs with no printed counterpart.
type extraSpec struct {
	blockSpec
	Like *selector `toml:"like"`
}

// A selector picks cells. An empty list allows everything, except that On then means the tables.
type selector struct {
	On       []string `toml:"on"`
	Problems []string `toml:"problems"`
	Except   []string `toml:"except"`
	Sizes    []int    `toml:"sizes"`
	Starts   []string `toml:"starts"`
	Solvers  []string `toml:"solvers"`
}

// An entriesSpec changes how some entries are run, or says what is known of them.
type entriesSpec struct {
	selector
	Problem     string `toml:"problem"`
	Params      string `toml:"params"`
	Seeds       *int   `toml:"seeds"`
	PrintedRuns *int   `toml:"printed_runs"`
	Fitted      string `toml:"fitted"`
	OwnParams   string `toml:"own_params"`
	Cause       string `toml:"cause"`
	Substitute  string `toml:"substitute"`
}

type claimSpec struct {
	Text  string `toml:"text"`
	Check string `toml:"check"`
	selector
	Solver     string   `toml:"solver"`
	Rivals     []string `toml:"rivals"`
	Measure    string   `toml:"measure"`
	Share      string   `toml:"share"`
	AtLeast    *float64 `toml:"at_least"`
	AtMost     *float64 `toml:"at_most"`
	Parameter  string   `toml:"parameter"`
	Equivalent []string `toml:"equivalent"`
	Variants   []string `toml:"variants"`
	Caveat     string   `toml:"caveat"`
	Note       string   `toml:"note"`
}

type profileSpec struct {
	Name    string `toml:"name"`
	Title   string `toml:"title"`
	Caption string `toml:"caption"`
	selector
	Costs []string `toml:"costs"`
	Floor float64  `toml:"floor"`
	Data  bool     `toml:"data"`
}

type curvesSpec struct {
	selector
	Measure string `toml:"measure"`
}

// A surfaceSpec asks for a plot of the NCP function φ_{p,q} on [−Reach, Reach]².
type surfaceSpec struct {
	Title string   `toml:"title"`
	P     float64  `toml:"p"`
	Q     float64  `toml:"q"`
	Reach *float64 `toml:"reach"`
}
