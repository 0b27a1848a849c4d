package v1alpha1

// A Span is whole numbers with the units s, m, h, d, w and mo, such as 2d6h.
// Days, weeks and months follow the local calendar.
//
// +kubebuilder:validation:MaxLength=32
// +kubebuilder:validation:XValidation:rule="self.matches('^([0-9]{1,9}(mo|[smhdw])){1,6}$')",message="write whole numbers with the units s, m, h, d, w or mo, such as 2d or 1d12h"
type Span string

// A Period is a span of one unit, such as 1d or 2w.
//
// +kubebuilder:validation:MaxLength=32
// +kubebuilder:validation:XValidation:rule="self.matches('^[1-9][0-9]{0,8}(mo|[smhdw])$')",message="write one positive whole number and one of the units s, m, h, d, w or mo, such as 1d or 36h"
type Period string
