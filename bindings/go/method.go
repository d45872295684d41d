package pointproc

// #include <pointproc/pointproc.h>
import "C"

// ValueType is the type of an option or a field. A later release of the library may add to them.
type ValueType int32

// A flag is an integer that is 0 or 1. Only an option can be a list of reals.
const (
	TypeInt   ValueType = C.PP_TYPE_INT
	TypeReal  ValueType = C.PP_TYPE_REAL
	TypeText  ValueType = C.PP_TYPE_TEXT
	TypeFlag  ValueType = C.PP_TYPE_FLAG
	TypeReals ValueType = C.PP_TYPE_REALS
)

// Method describes a method or a process.
type Method struct {
	Name, Help  string
	Options     []OptionInfo
	Fields      []FieldInfo
	Predictions []FieldInfo // the quantities that Result.Predict offers
	raw         *C.pp_method
}

// OptionInfo describes an option.
type OptionInfo struct {
	Name, Help                string
	Type                      ValueType
	IsAutomatic               bool     // the default comes from the data, so Default means nothing
	Default, Minimum, Maximum float64  // of a numeric option
	Choices                   []string // of a text option; the first is its default
}

// FieldInfo describes a field or a prediction.
type FieldInfo struct {
	Name, Help string
	Type       ValueType
	Role       Role
	Subject    string // the field that the role refers to, or ""
	Shape      string // the names of the extents, such as "features,dim", or "" for one value
	IsPerPoint bool   // the first extent is the rows of the dataset
	IsBulk     bool   // it is too large to print whole
}

// Methods lists every method.
func Methods() []Method {
	return list(func(i C.size_t) *C.pp_method { return C.pp_method_at(i) }, describeMethod)
}

// Processes lists every process that can be simulated.
func Processes() []Method {
	return list(func(i C.size_t) *C.pp_method { return C.pp_process_at(i) }, describeMethod)
}

// FindMethod looks a method up by name. If there is none, the error offers the nearest.
func FindMethod(name string) (Method, error) {
	return find(name, describeMethod, func(name *C.char, out **C.pp_method, fault *C.pp_error) C.pp_status {
		return C.pp_method_find(name, out, fault)
	})
}

// FindProcess looks a process up by name.
func FindProcess(name string) (Method, error) {
	return find(name, describeMethod, func(name *C.char, out **C.pp_method, fault *C.pp_error) C.pp_status {
		return C.pp_process_find(name, out, fault)
	})
}

// Option looks one of the method's options up by name.
func (m Method) Option(name string) (OptionInfo, error) {
	return find(name, describeOption, func(name *C.char, out **C.pp_option, fault *C.pp_error) C.pp_status {
		return C.pp_method_find_option(m.raw, name, out, fault)
	})
}

// Field looks one of the method's fields up by name.
func (m Method) Field(name string) (FieldInfo, error) {
	return find(name, describeField, func(name *C.char, out **C.pp_field, fault *C.pp_error) C.pp_status {
		return C.pp_method_find_field(m.raw, name, out, fault)
	})
}

func describeMethod(raw *C.pp_method) Method {
	return Method{
		Name:        C.GoString(C.pp_method_name(raw)),
		Help:        C.GoString(C.pp_method_help(raw)),
		Options:     list(func(i C.size_t) *C.pp_option { return C.pp_method_option_at(raw, i) }, describeOption),
		Fields:      list(func(i C.size_t) *C.pp_field { return C.pp_method_field_at(raw, i) }, describeField),
		Predictions: list(func(i C.size_t) *C.pp_field { return C.pp_method_prediction_at(raw, i) }, describeField),
		raw:         raw,
	}
}

func describeOption(raw *C.pp_option) OptionInfo {
	choiceAt := func(i C.size_t) *C.char { return C.pp_option_choice_at(raw, i) }
	return OptionInfo{
		Name:        C.GoString(C.pp_option_name(raw)),
		Help:        C.GoString(C.pp_option_help(raw)),
		Type:        ValueType(C.pp_option_type(raw)),
		IsAutomatic: C.pp_option_is_automatic(raw) != 0,
		Default:     float64(C.pp_option_default(raw)),
		Minimum:     float64(C.pp_option_minimum(raw)),
		Maximum:     float64(C.pp_option_maximum(raw)),
		Choices:     list(choiceAt, func(choice *C.char) string { return C.GoString(choice) }),
	}
}

func describeField(raw *C.pp_field) FieldInfo {
	return FieldInfo{
		Name:       C.GoString(C.pp_field_name(raw)),
		Help:       C.GoString(C.pp_field_help(raw)),
		Type:       ValueType(C.pp_field_type(raw)),
		Role:       Role(C.pp_field_role(raw)),
		Subject:    C.GoString(C.pp_field_subject(raw)),
		Shape:      C.GoString(C.pp_field_shape(raw)),
		IsPerPoint: C.pp_field_is_per_point(raw) != 0,
		IsBulk:     C.pp_field_is_bulk(raw) != 0,
	}
}

// list describes each entry of one of the library's lists, which end in NULL.
func list[Pointer comparable, Description any](at func(C.size_t) Pointer, describe func(Pointer) Description) []Description {
	var entries []Description
	var null Pointer
	for i := C.size_t(0); at(i) != null; i++ {
		entries = append(entries, describe(at(i)))
	}
	return entries
}

func find[Pointer, Description any](name string, describe func(Pointer) Description,
	call func(*C.char, *Pointer, *C.pp_error) C.pp_status) (found Description, err error) {
	text, err := cText(name)
	if err != nil {
		return found, err
	}
	var raw Pointer
	if err := check(func(fault *C.pp_error) C.pp_status { return call(text, &raw, fault) }); err != nil {
		return found, err
	}
	return describe(raw), nil
}
