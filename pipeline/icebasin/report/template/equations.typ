// The equations of all the analyses, by name.
#import "common.typ": data

#let equations = (:)
#for file in data.equations {
  import file as analysis
  for (name, equation) in analysis.equations {
    assert(name not in equations, message: "two equations are called " + name)
    equations.insert(name, equation)
  }
}
